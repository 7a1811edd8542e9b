package io.tridex.internal.json;

import java.lang.ref.WeakReference;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.type.TypeFactory;

/**
 * How one type is written, read and checked. There is one binding for each type and mapper for as
 * long as a codec holds it, and no longer, so that the type's class loader can be collected.
 */
public final class Binding {
  /**
   * Even a proven type has its first writes checked. Reflection cannot see a package that is closed
   * to Jackson, nor a record whose constructor changes its arguments every time.
   */
  private static final int TRIAL_WRITES = 32;

  /** Each key is held by its own binding and by nothing else. Guarded by itself. */
  private static final Map<Key, WeakReference<Binding>> LIVE = new WeakHashMap<>();

  private record Key(Type type, @Nullable JsonMapper given) {}

  private final Key key;
  private final JsonFactory factory;
  private final JavaType type;
  private final boolean immutable;
  private final AtomicInteger trialsLeft = new AtomicInteger(TRIAL_WRITES);
  private volatile boolean hasRefused;

  /** Made at first use. Threads that race make equal ones. */
  private volatile @Nullable TypeMapper typeMapper;

  private Binding(Key key, JsonFactory factory) {
    this.key = key;
    this.factory = factory;
    this.type = TypeFactory.createDefaultInstance().constructType(key.type());
    this.immutable = Fidelity.isImmutableRecord(type);
  }

  /**
   * Returns the binding of a type.
   *
   * @param given the application's mapper, or null for one of ours over {@code factory}
   */
  public static Binding of(Type type, @Nullable JsonMapper given, JsonFactory factory) {
    Key key = new Key(type, given);
    synchronized (LIVE) {
      WeakReference<Binding> known = LIVE.get(key);
      Binding binding = known == null ? null : known.get();
      if (binding == null) {
        binding = new Binding(key, factory);
        // A put alone would keep the old key, which the new binding does not hold.
        LIVE.remove(key);
        LIVE.put(key, new WeakReference<>(binding));
      }
      return binding;
    }
  }

  public Class<?> rawType() {
    return type.getRawClass();
  }

  public String typeName() {
    return key.type().getTypeName();
  }

  /** Returns whether values are records made only of immutable parts. */
  public boolean isImmutable() {
    return immutable;
  }

  /** Returns whether a value that was written can stand in for the one that is read back. */
  public boolean isExact() {
    return !hasRefused && typeMapper().fidelity == Fidelity.EXACT;
  }

  /** Returns a value's JSON, which has not been checked. */
  public byte[] write(Object value) {
    try {
      return typeMapper().write(value);
    } catch (JacksonException e) {
      throw refuse(Advice.unwritable(e), e);
    }
  }

  public Object read(byte[] bytes, int from, int length) {
    Object value;
    try {
      // A copy, since Jackson's exceptions keep their input and may quote it later.
      value = typeMapper().read(Arrays.copyOfRange(bytes, from, from + length));
    } catch (JacksonException e) {
      throw new UnreadableJson(
          "Cannot read the JSON as a " + typeName() + ": " + e.getOriginalMessage(), e);
    }
    if (value == null) {
      throw new UnreadableJson("Cannot read the JSON null as a " + typeName(), null);
    }
    return value;
  }

  /** Throws unless the JSON, which {@link #write} gave for the value, reads back the same. */
  public void checkReadsBack(Object value, byte[] json) {
    TypeMapper current = typeMapper();
    if (!hasRefused && trialsLeft.get() <= 0 && current.isProven(json)) {
      return;
    }
    Difference difference;
    try {
      Object copy = current.read(json);
      difference =
          copy == null
              ? new Difference("is written as null, which a table cannot hold")
              : new Comparison(current.shapes).between(value, copy);
    } catch (JacksonException e) {
      hasRefused = true;
      throw refuse(Advice.unreadable(e, type, current.shapes), e);
    } catch (RuntimeException e) {
      // Jackson does not wrap what the deserializer of a whole value throws.
      hasRefused = true;
      throw refuse("the value could not be read back (" + e + ")", e);
    }
    if (difference != null) {
      hasRefused = true;
      throw refuse(difference.toString(), null);
    } else if (trialsLeft.get() > 0) {
      trialsLeft.decrementAndGet();
    }
  }

  /** Returns why no value of the type has a field, or null if one may have it. */
  public @Nullable String whyAbsent(String path) {
    try {
      return new FieldPaths(typeMapper().shapes).whyAbsent(type, path);
    } catch (JacksonException | IllegalArgumentException e) {
      // The first write will say what is wrong with the type.
      return null;
    }
  }

  private TypeMapper typeMapper() {
    TypeMapper current = typeMapper;
    if (current == null) {
      current = new TypeMapper(type, key.given(), factory);
      typeMapper = current;
    }
    return current;
  }

  private IllegalArgumentException refuse(String why, @Nullable Throwable cause) {
    // The mapper has met the refused classes, which may belong to another application than the
    // others that share this binding.
    typeMapper = null;
    return new IllegalArgumentException("Cannot write a " + typeName() + " as JSON: " + why, cause);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Binding binding && key.equals(binding.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
