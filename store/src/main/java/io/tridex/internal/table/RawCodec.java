package io.tridex.internal.table;

import io.tridex.Codec;
import io.tridex.internal.codec.PlainCodec;
import io.tridex.internal.record.Limits;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.schema.Schema;
import io.tridex.internal.text.Json;
import io.tridex.internal.text.Utf8;

/**
 * Passes a table's stored bytes through, keeping out those that the application could not read
 * back.
 */
record RawCodec(Schema schema, TableDef table) implements Codec<byte[]> {
  @Override
  public String name() {
    return table.codec();
  }

  @Override
  public byte[] encode(byte[] bytes) {
    Limits.check("The value", bytes.length, Limits.VALUE);
    if (name().equals(JSON.name())) {
      Json.check(Utf8.check(bytes));
    } else if (name().equals(STRING.name())) {
      Utf8.check(bytes);
    } else if (name().equals(LONG.name())) {
      LONG.decode(bytes);
    }
    Codec<?> declared = schema.codecOf(table);
    if (declared != null && !(declared instanceof PlainCodec)) {
      declared.decode(bytes.clone());
    }
    return bytes;
  }

  @Override
  public byte[] decode(byte[] bytes) {
    return bytes;
  }
}
