package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityReference;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonRawValue;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/** Where the state of one class lies, and which of it a mapper writes. */
final class Shape {
  /**
   * A property that is written and holds state. A getter that only derives a value is none.
   *
   * @param field where it is kept, if that is known
   * @param hasOwnForm whether its annotations say how it is written, and so what of it is kept
   */
  record Stored(BeanPropertyWriter writer, @Nullable Field field, boolean hasOwnForm) {}

  final List<Stored> stored = new ArrayList<>();

  /** The other getters that are written: each derives its value, or has no way back. */
  final List<AnnotatedMember> getters = new ArrayList<>();

  /** Fields that no property is named after, and that the class does not declare as left out. */
  final List<Field> hidden = new ArrayList<>();

  /** Whether the class itself says how it is written: by a serializer, or with @JsonValue. */
  final boolean hasOwnForm;

  /** Whether some state is out of reach, in a class of the JDK or a closed package. */
  final boolean isOpaque;

  final boolean hasEquals;

  /** The only instance of a class that has neither state nor {@code equals}, or null. */
  final @Nullable Object singleton;

  Shape(SerializationContext context, Class<?> type) {
    BeanDescription bean = context.introspectBeanDescription(context.constructType(type));
    List<Field> state = Classes.stateOf(type);
    List<Field> fields = new ArrayList<>(state.stream().filter(Classes::open).toList());
    Class<?> declarer = Classes.declarerOfEquals(type);
    // A collection's inherited equals knows nothing of a subclass's fields.
    hasEquals = declarer != Object.class && (Classes.isJdk(type) || !Classes.isJdk(declarer));
    isOpaque = fields.size() < state.size() || hasJdkState(type);
    singleton = state.isEmpty() && !hasEquals ? Classes.singleton(type) : null;
    hasOwnForm =
        bean.findJsonValueAccessor() != null
            || JacksonSerializable.class.isAssignableFrom(type)
            || namesSerializer(context.getConfig(), bean.getClassInfo());

    Omissions omissions = new Omissions(context, bean);
    Map<String, BeanPropertyDefinition> definitions = new HashMap<>();
    bean.findProperties().forEach(property -> definitions.put(property.getName(), property));
    for (BeanPropertyWriter writer : writers(context, type)) {
      BeanPropertyDefinition property = definitions.get(writer.getName());
      if (writer instanceof AnyGetterWriter) {
        getters.add(writer.getMember());
      } else if (property != null && !omissions.has(property)) {
        Field field = take(fields, property);
        boolean hasWayBack = property.hasSetter() || property.hasConstructorParameter();
        if (field != null || hasWayBack) {
          stored.add(new Stored(writer, field, hasOwnForm(context, writer)));
        } else {
          getters.add(writer.getMember());
        }
      }
    }
    if (!bean.getClassInfo().hasAnnotation(JsonAutoDetect.class)
        && !bean.getClassInfo().hasAnnotation(JsonFilter.class)) {
      fields.stream().filter(field -> !omissions.has(field)).forEach(hidden::add);
    }
  }

  /** Returns the properties of a class that is written as an object of properties. */
  static List<BeanPropertyWriter> writers(SerializationContext context, Class<?> type) {
    List<BeanPropertyWriter> writers = new ArrayList<>();
    if (context.findValueSerializer(type) instanceof BeanSerializerBase serializer) {
      serializer.properties().forEachRemaining(writer -> writers.add((BeanPropertyWriter) writer));
    }
    return writers;
  }

  private static boolean hasJdkState(Class<?> type) {
    Class<?> level = type;
    while (!Classes.isJdk(level)) {
      level = level.getSuperclass();
    }
    return level != Object.class && level != Record.class;
  }

  private static @Nullable Field take(List<Field> fields, BeanPropertyDefinition property) {
    String name = property.hasField() ? property.getField().getName() : property.getInternalName();
    for (Field field : fields) {
      if (field.getName().equals(name) && !Omissions.isTransient(field)) {
        fields.remove(field);
        return field;
      }
    }
    return null;
  }

  private static boolean namesSerializer(SerializationConfig config, Annotated annotated) {
    AnnotationIntrospector annotations = config.getAnnotationIntrospector();
    return annotations.findSerializer(config, annotated) != null
        || annotations.findContentSerializer(config, annotated) != null
        || annotations.findKeySerializer(config, annotated) != null
        || annotations.findSerializationConverter(config, annotated) != null;
  }

  /** Returns whether a property's JSON may have another structure than its type suggests. */
  static boolean isReshaped(SerializationConfig config, AnnotatedMember member) {
    return namesSerializer(config, member)
        || config.getAnnotationIntrospector().findSerializationContentConverter(config, member)
            != null
        || member.hasAnnotation(JsonRawValue.class)
        || member.hasAnnotation(JsonFormat.class);
  }

  private static boolean hasOwnForm(SerializationContext context, BeanPropertyWriter writer) {
    AnnotatedMember member = writer.getMember();
    return isReshaped(context.getConfig(), member)
        || Stream.of(
                JsonIgnoreProperties.class,
                JsonIncludeProperties.class,
                JsonIdentityReference.class,
                JsonFilter.class)
            .anyMatch(member::hasAnnotation);
  }
}
