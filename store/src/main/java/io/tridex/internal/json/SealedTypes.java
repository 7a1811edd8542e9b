package io.tridex.internal.json;

import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.impl.UnknownSerializer;
import tools.jackson.databind.ser.std.ToEmptyObjectSerializer;

/**
 * Stores the values of a {@link SealedFamily} in the form of {@code @JsonTypeInfo(use =
 * SIMPLE_NAME)}. Ids are read by an ordinary deserializer and not by Jackson's polymorphism, so
 * that one which a property names still comes first.
 */
final class SealedTypes {
  private SealedTypes() {}

  static void addTo(JacksonModule.SetupContext context) {
    context.addDeserializers(new Readers());
    context.appendAnnotationIntrospector(new SealedIdWriters.OwnForms());
    context.addSerializerModifier(new StatelessMembers());
  }

  /** Returns what to write for a whole value, so that the type's arguments reach its parts. */
  static Written withId(JavaType declared, Object value) {
    return (generator, context) ->
        context
            .findValueSerializer(context.constructSpecializedType(declared, value.getClass()))
            .serializeWithType(value, generator, context, context.findTypeSerializer(declared));
  }

  private static final class Readers extends Deserializers.Base {
    @Override
    public @Nullable ValueDeserializer<?> findBeanDeserializer(
        JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
      SealedFamily family = SealedFamily.of(config, type);
      return family == null ? null : new Reader(family);
    }

    @Override
    public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
      return false;
    }
  }

  private static final class Reader extends ValueDeserializer<Object> {
    private final SealedFamily family;
    private final Map<Class<?>, Object> singletons = new HashMap<>();
    private volatile @Nullable TypeDeserializer byId;

    Reader(SealedFamily family) {
      this.family = family;
      for (Class<?> member : family.members()) {
        Object instance = Classes.singleton(member);
        if (instance != null) {
          singletons.put(member, instance);
        }
      }
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
      TypeDeserializer ids = byId;
      if (ids == null) {
        ids = family.idReader(context);
        byId = ids;
      }
      return deserializeWithType(parser, context, ids);
    }

    @Override
    public @Nullable Object deserializeWithType(
        JsonParser parser, DeserializationContext context, TypeDeserializer ids) {
      Object value = ids.deserializeTypedFromAny(parser, context);
      return value == null ? null : singletons.getOrDefault(value.getClass(), value);
    }

    @Override
    public boolean isCachable() {
      return true;
    }
  }

  /** A member with no properties is all in its id. If it hides state, the check refuses it. */
  private static final class StatelessMembers extends ValueSerializerModifier {
    private static final long serialVersionUID = 1L;

    @Override
    public ValueSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
      Class<?> type = bean.getBeanClass();
      return serializer instanceof UnknownSerializer
              && !Modifier.isAbstract(type.getModifiers())
              && extendsSealed(config, type)
          ? new ToEmptyObjectSerializer(type)
          : serializer;
    }

    private static boolean extendsSealed(SerializationConfig config, Class<?> type) {
      return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
          .anyMatch(
              parent ->
                  parent.isSealed() || !KotlinNames.sealedSubclasses(config, parent).isEmpty());
    }
  }
}
