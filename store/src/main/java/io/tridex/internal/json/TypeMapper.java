package io.tridex.internal.json;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/** The costly part of a {@link Binding}: a mapper, and what is known of the type through it. */
final class TypeMapper {
  final JavaType type;
  final Shapes shapes;
  final Fidelity fidelity;

  private final JsonFactory factory;
  private final ObjectReader reader;
  private final ObjectWriter writer;
  private final boolean sealed;
  private final boolean hasDecimals;
  private final boolean withKotlinModule;
  private volatile @Nullable ObjectReader withoutKotlinModule;

  TypeMapper(JavaType type, @Nullable JsonMapper given, JsonFactory factory) {
    JacksonModule kotlin = given == null ? KotlinModule.find(type) : null;
    JsonMapper mapper = given == null ? OwnMapper.create(factory, kotlin) : given;
    this.type = type;
    this.factory = factory;
    this.withKotlinModule = kotlin != null;
    this.shapes = new Shapes(mapper, given == null);
    this.sealed = given == null && SealedFamily.of(mapper.serializationConfig(), type) != null;
    this.reader = mapper.readerFor(type);
    // Otherwise the value's own class leads, since a subclass may be allowed by annotations.
    boolean declared = !sealed && (type.hasGenericTypes() || isArrayOfSealed(mapper, type));
    this.writer = declared ? mapper.writerFor(type) : mapper.writer();
    Set<JavaType> parts = new HashSet<>();
    this.fidelity = given == null ? Fidelity.of(type, shapes, parts) : Fidelity.UNPROVEN;
    this.hasDecimals = parts.stream().anyMatch(part -> part.hasRawClass(BigDecimal.class));
  }

  /** Returns whether the type proves that this JSON of one of its values reads back the same. */
  boolean isProven(byte[] json) {
    return fidelity != Fidelity.UNPROVEN && !(hasDecimals && hasHugeExponent(json));
  }

  /** A decimal can be written with an exponent past what an int, and so its parser, takes. */
  private static boolean hasHugeExponent(byte[] json) {
    for (int i = 0; i + 11 < json.length; i++) {
      if (json[i] == 'E' && (json[i + 1] == '+' || json[i + 1] == '-')) {
        int digits = 0;
        while (digits < 10 && Character.isDigit(json[i + 2 + digits])) {
          digits++;
        }
        if (digits == 10) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isArrayOfSealed(JsonMapper mapper, JavaType type) {
    return type.isArrayType()
        && (isArrayOfSealed(mapper, type.getContentType())
            || SealedFamily.of(mapper.serializationConfig(), type.getContentType()) != null);
  }

  byte[] write(Object value) {
    return writer.writeValueAsBytes(sealed ? SealedTypes.withId(type, value) : value);
  }

  @Nullable Object read(byte[] json, int from, int length) {
    try {
      return reader.readValue(json, from, length);
    } catch (JacksonException strict) {
      if (!withKotlinModule) {
        throw strict;
      }
      // The module is stricter: it runs init blocks and wants every parameter. What was stored
      // without it must not become unreadable when it arrives.
      ObjectReader plain = withoutKotlinModule;
      if (plain == null) {
        plain = OwnMapper.create(factory, null).readerFor(type);
        withoutKotlinModule = plain;
      }
      try {
        return plain.readValue(json, from, length);
      } catch (JacksonException alsoWithout) {
        throw strict;
      }
    }
  }
}
