package io.tridex.internal.json;

import io.tridex.internal.host.StackRoom;
import java.lang.ref.WeakReference;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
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

  /** Not a record, whose first {@code hashCode} takes longer than all the rest of a first read. */
  private static final class Key {
    final Type type;
    final @Nullable JsonMapper given;

    Key(Type type, @Nullable JsonMapper given) {
      this.type = type;
      this.given = given;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && type.equals(key.type) && Objects.equals(given, key.given);
    }

    @Override
    public int hashCode() {
      return 31 * type.hashCode() + Objects.hashCode(given);
    }
  }

  private final Key key;
  private final Supplier<JsonFactory> factory;
  private final Class<?> rawType;
  private final boolean immutable;

  /** Reads and writes a plain type without Jackson, which is then loaded only for a surprise. */
  private final @Nullable Form form;

  private final boolean formIsExact;

  private final AtomicInteger trialsLeft = new AtomicInteger(TRIAL_WRITES);
  private volatile boolean hasRefused;

  /** Made at first use. Threads that race make equal ones. */
  private volatile @Nullable TypeMapper typeMapper;

  private Binding(Key key, Supplier<JsonFactory> factory, @Nullable PlainType plain) {
    this.key = key;
    this.factory = factory;
    if (plain == null) {
      JavaType type = javaType(key);
      this.form = null;
      this.formIsExact = false;
      this.rawType = type.getRawClass();
      this.immutable = Fidelity.isImmutableRecord(type);
    } else {
      this.form = plain.form();
      this.formIsExact = plain.isExact();
      this.rawType = plain.raw();
      this.immutable = plain.isImmutable();
    }
  }

  private static JavaType javaType(Key key) {
    return TypeFactory.createDefaultInstance().constructType(key.type);
  }

  /** Returns a binding that leaves everything to Jackson, as the measure of the forms. */
  static Binding withoutForm(Type type, Supplier<JsonFactory> factory) {
    return new Binding(new Key(type, null), factory, null);
  }

  /**
   * Returns the binding of a type.
   *
   * @param given the application's mapper, or null for one of ours over {@code factory}
   */
  public static Binding of(Type type, @Nullable JsonMapper given, Supplier<JsonFactory> factory) {
    Key key = new Key(type, given);
    synchronized (LIVE) {
      WeakReference<Binding> known = LIVE.get(key);
      Binding binding = known == null ? null : known.get();
      if (binding == null) {
        binding = new Binding(key, factory, given == null ? PlainType.of(type) : null);
        // A put alone would keep the old key, which the new binding does not hold.
        LIVE.remove(key);
        LIVE.put(key, new WeakReference<>(binding));
      }
      return binding;
    }
  }

  public Class<?> rawType() {
    return rawType;
  }

  public String typeName() {
    return key.type.getTypeName();
  }

  /** Returns whether values are records made only of immutable parts. */
  public boolean isImmutable() {
    return immutable;
  }

  /** Returns whether a value that was written can stand in for the one that is read back. */
  public boolean isExact() {
    return !hasRefused && (form != null ? formIsExact : typeMapper().fidelity == Fidelity.EXACT);
  }

  /** Returns JSON that reads back the same, or null to leave writing and checking to Jackson. */
  public byte @Nullable [] writeIfPlain(Object value) {
    byte[] json = form == null ? null : JsonOutput.of(form, value);
    if (form == null || json == null || (!hasRefused && trialsLeft.get() <= 0)) {
      return json;
    }
    try {
      if (!form.sameOrNull(value, form.read(json, 0, json.length))) {
        return null;
      }
    } catch (ConstructorFailure e) {
      // The advice needs the path that Jackson gives.
      return null;
    }
    countTrial();
    return json;
  }

  private void countTrial() {
    if (trialsLeft.get() > 0) {
      trialsLeft.decrementAndGet();
    }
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
      value = form == null || length > Form.LONGEST ? null : form.read(bytes, from, from + length);
      if (value == null) {
        value = typeMapper().read(bytes, from, length);
      }
    } catch (ConstructorFailure e) {
      throw unreadable(e.asJacksons());
    } catch (JacksonException e) {
      throw unreadable(e);
    }
    if (value == null) {
      throw new UnreadableJson("Cannot read the JSON null as a " + typeName(), null);
    }
    return value;
  }

  private UnreadableJson unreadable(JacksonException e) {
    return new UnreadableJson(
        "Cannot read the JSON as a " + typeName() + ": " + e.getOriginalMessage(), e);
  }

  /** Throws unless the JSON, which {@link #write} gave for the value, reads back the same. */
  public void checkReadsBack(Object value, byte[] json) {
    TypeMapper current = typeMapper();
    if (!hasRefused && trialsLeft.get() <= 0 && current.isProven(json)) {
      return;
    }
    Difference difference;
    try {
      Object copy = current.read(json, 0, json.length);
      difference =
          copy == null
              ? new Difference("is written as null, which a table cannot hold")
              : new Comparison(current.shapes).between(value, copy);
    } catch (JacksonException e) {
      hasRefused = true;
      throw refuse(Advice.unreadable(e, current.type, current.shapes), e);
    } catch (RuntimeException e) {
      // Jackson does not wrap what the deserializer of a whole value throws.
      hasRefused = true;
      throw refuse("the value could not be read back (" + e + ")", e);
    }
    if (difference != null) {
      hasRefused = true;
      throw refuse(difference.toString(), null);
    }
    countTrial();
  }

  /** Returns why no value of the type has a field, or null if one may have it. */
  public @Nullable String whyAbsent(String path) {
    if (form != null && form.has(path)) {
      return null;
    }
    try {
      TypeMapper current = typeMapper();
      return new FieldPaths(current.shapes).whyAbsent(current.type, path);
    } catch (JacksonException | IllegalArgumentException e) {
      // The first write will say what is wrong with the type.
      return null;
    }
  }

  private TypeMapper typeMapper() {
    TypeMapper current = typeMapper;
    if (current == null) {
      StackRoom.ensure(); // Jackson's classes may be initialized here.
      current = new TypeMapper(javaType(key), key.given, factory.get());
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
