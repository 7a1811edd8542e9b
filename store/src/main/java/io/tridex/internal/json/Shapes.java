package io.tridex.internal.json;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.ser.PropertyWriter;

/** Asks one mapper how it writes classes and values. */
final class Shapes {
  /** Whether the mapper is {@link OwnMapper}'s and not the application's. */
  final boolean isOwn;

  private final JsonMapper mapper;
  private final Map<Class<?>, Shape> known = new ConcurrentHashMap<>();
  private final Map<Class<?>, Object> blanks = new ConcurrentHashMap<>();

  Shapes(JsonMapper mapper, boolean isOwn) {
    this.mapper = mapper;
    this.isOwn = isOwn;
  }

  Shape of(Class<?> type) {
    Shape shape = known.get(type);
    if (shape == null) {
      shape = new Shape(newContext(), type);
      known.put(type, shape);
    }
    return shape;
  }

  /** Returns a context for one thread. A visit is the public way to get one outside a write. */
  SerializationContext newContext() {
    JsonFormatVisitorWrapper.Base visitor = new JsonFormatVisitorWrapper.Base();
    mapper.acceptJsonFormatVisitor(boolean.class, visitor);
    return visitor.getContext();
  }

  /** Returns what a class reads as when no property is given, or an object of no use. */
  Object blank(Class<?> type) {
    Object blank = blanks.get(type);
    if (blank == null) {
      try {
        blank = requireNonNullElse(mapper.readValue("{}", type), "");
      } catch (RuntimeException needsProperties) {
        blank = "";
      }
      blanks.put(type, blank);
    }
    return blank;
  }

  String json(Object value) {
    return mapper.writeValueAsString(value);
  }

  /** Returns an object that holds just one property of a bean, or none if that is left out. */
  String json(Object bean, PropertyWriter property) {
    Written alone =
        (generator, context) -> {
          generator.writeStartObject();
          try {
            property.serializeAsProperty(bean, generator, context);
          } catch (Exception e) {
            throw new IllegalArgumentException("Cannot write '" + property.getName() + "'", e);
          }
          generator.writeEndObject();
        };
    return json(alone);
  }
}
