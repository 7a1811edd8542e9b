package io.tridex.internal.json;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Stands in for a value, to run code of ours inside one of Jackson's writes. */
@FunctionalInterface
interface Written extends JacksonSerializable {
  @Override
  default void serializeWithType(
      JsonGenerator generator, SerializationContext context, TypeSerializer ids) {
    serialize(generator, context);
  }
}
