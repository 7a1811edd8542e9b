package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.jdk.JDKKeyDeserializers;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.Serializers;

/**
 * Stores a map's key that is a record, a data class or of a sealed type under a name that is the
 * key's own JSON.
 *
 * <p>Jackson's way is {@code toString()}, read back by a constructor or factory that takes a
 * string. Such names are still read, and a key that survives that way is still written that way.
 */
final class CompositeKeys implements Serializers {
  private final Supplier<JsonMapper> mapper;

  private CompositeKeys(Supplier<JsonMapper> mapper) {
    this.mapper = mapper;
  }

  static void addTo(JacksonModule.SetupContext context, Supplier<JsonMapper> mapper) {
    CompositeKeys keys = new CompositeKeys(mapper);
    context.addKeySerializers(keys);
    context.addKeyDeserializers(
        (type, config, bean) -> applies(config, type, bean) ? keys.new Reader(type) : null);
  }

  @Override
  public @Nullable ValueSerializer<?> findSerializer(
      SerializationConfig config,
      JavaType type,
      BeanDescription.Supplier bean,
      JsonFormat.Value format) {
    return applies(config, type, bean) ? new Writer(type) : null;
  }

  private static boolean applies(
      MapperConfig<?> config, JavaType type, BeanDescription.Supplier bean) {
    if (!type.isRecordType()
        && !KotlinNames.isDataClass(config, type.getRawClass())
        && SealedFamily.of(config, type) == null) {
      return false;
    }
    BeanDescription written =
        config
            .classIntrospectorInstance()
            .forOperation(config)
            .introspectForSerialization(type, bean.getClassInfo());
    return !hasOwnKeyForm(config, bean.getClassInfo())
        && written.findJsonKeyAccessor() == null
        && written.findJsonValueAccessor() == null;
  }

  private static boolean hasOwnKeyForm(MapperConfig<?> config, Annotated annotated) {
    return config.getAnnotationIntrospector().findKeyDeserializer(config, annotated) != null
        || config.getAnnotationIntrospector().findKeySerializer(config, annotated) != null;
  }

  private static boolean isMadeFromText(Class<?> type) {
    return Stream.concat(
            Arrays.stream(type.getDeclaredConstructors()),
            Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isStatic(method.getModifiers())))
        .filter(maker -> maker.getParameterCount() == 1)
        .anyMatch(maker -> maker.getParameterTypes()[0].isAssignableFrom(String.class));
  }

  private String jsonOf(JavaType type, Object key) {
    return type.isConcrete()
        ? mapper.get().writerFor(type).writeValueAsString(key)
        : mapper.get().writeValueAsString(SealedTypes.withId(type, key));
  }

  /** What a property's own key deserializer expects. */
  private static final class Text extends ValueSerializer<Object> {
    @Override
    public void serialize(Object key, JsonGenerator generator, SerializationContext context) {
      generator.writeName(key.toString());
    }
  }

  private final class Writer extends ValueSerializer<Object> {
    private final JavaType type;
    private final boolean mayParseText;

    Writer(JavaType type) {
      this.type = type;
      this.mayParseText = isMadeFromText(type.getRawClass());
    }

    @Override
    public ValueSerializer<?> createContextual(
        SerializationContext context, @Nullable BeanProperty property) {
      return property != null
              && property.getMember() != null
              && hasOwnKeyForm(context.getConfig(), property.getMember())
          ? new Text()
          : this;
    }

    @Override
    public void serialize(Object key, JsonGenerator generator, SerializationContext context) {
      generator.writeName(
          mayParseText && survivesAsText(key, context) ? key.toString() : jsonOf(type, key));
    }

    private boolean survivesAsText(Object key, SerializationContext context) {
      JavaType map =
          context
              .getTypeFactory()
              .constructMapType(Map.class, type, context.constructType(Integer.class));
      try {
        Map<?, ?> read = mapper.get().convertValue(Map.of(key.toString(), 0), map);
        return read.containsKey(key);
      } catch (JacksonException e) {
        return false;
      }
    }
  }

  private final class Reader extends KeyDeserializer {
    private final JavaType type;

    private final boolean mayParseText;
    private volatile @Nullable KeyDeserializer fromText;

    Reader(JavaType type) {
      this.type = type;
      this.mayParseText = isMadeFromText(type.getRawClass());
    }

    @Override
    public Object deserializeKey(String name, DeserializationContext context) {
      KeyDeserializer text = fromText;
      if (text == null && mayParseText) {
        text = JDKKeyDeserializers.findStringBasedKeyDeserializer(context, type);
        fromText = text;
      }
      if (text == null) {
        return mapper.get().readValue(name, type);
      }
      Object key = name.startsWith("{") ? exactly(name) : null;
      return key != null ? key : text.deserializeKey(name, context);
    }

    /** Returns the key whose JSON this is, or null: a key's text may look like JSON too. */
    private @Nullable Object exactly(String name) {
      try {
        Object key = mapper.get().readValue(name, type);
        return jsonOf(type, key).equals(name) ? key : null;
      } catch (JacksonException e) {
        return null;
      }
    }
  }
}
