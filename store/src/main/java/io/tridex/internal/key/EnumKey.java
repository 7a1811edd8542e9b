package io.tridex.internal.key;

import io.tridex.error.SchemaException;
import io.tridex.internal.text.Names;

/** The constants of an enum, stored and ordered as their names are. */
final class EnumKey<E extends Enum<E>> extends KeyEncoding<E> {
  EnumKey(Class<E> type) {
    super(KeyEncodings.ENUM_NAMES.name(), type);
    if (!type.isEnum()) {
      throw new IllegalArgumentException(type.getName() + " is not an enum");
    }
  }

  @Override
  public String format(E key) {
    return key.name();
  }

  @Override
  E fromText(String text) {
    return Enum.valueOf(javaType(), text);
  }

  @Override
  void write(E key, KeyWriter out) {
    KeyEncodings.ENUM_NAMES.write(key.name(), out);
  }

  @Override
  E read(KeyReader in) {
    return stored(KeyEncodings.ENUM_NAMES.read(in));
  }

  @Override
  public byte[] encode(E key) {
    return KeyEncodings.ENUM_NAMES.encode(checked(key).name());
  }

  @Override
  public E decode(byte[] bytes) {
    return stored(KeyEncodings.ENUM_NAMES.decode(bytes));
  }

  private E stored(String name) {
    try {
      return fromText(name);
    } catch (IllegalArgumentException e) {
      throw new SchemaException(
          "The stored key %s is no constant of %s; put the constant back, or change the record through Store.rawTable"
              .formatted(Names.quote(name), javaType().getName()));
    }
  }
}
