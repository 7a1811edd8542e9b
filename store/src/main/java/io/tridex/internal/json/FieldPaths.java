package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.jdk.EnumSerializer;
import tools.jackson.databind.ser.std.ToEmptyObjectSerializer;

/**
 * Tells whether the JSON of a type can have the field that an index names. Where the type leaves
 * that open, it can: a warning that may be wrong is soon ignored.
 */
final class FieldPaths {
  private final SerializationContext context;
  private final boolean ownMapper;

  /** The paths that were found instead. */
  private final Set<String> others = new TreeSet<>();

  private final Set<List<Object>> visited = new HashSet<>();

  FieldPaths(Shapes shapes) {
    this.context = shapes.newContext();
    this.ownMapper = shapes.isOwn;
  }

  @Nullable String whyAbsent(JavaType type, String path) {
    if (mayHave(type, "", path)) {
      return null;
    }
    return others.isEmpty() ? "it has no properties" : "it has " + String.join(", ", others);
  }

  private boolean mayHave(JavaType type, String done, String rest) {
    if (!visited.add(List.of(type, done))) {
      return false;
    } else if (type.isArrayType() || type.isCollectionLikeType() || type.isReferenceType()) {
      JavaType content = type.getContentType();
      boolean standard = type.isArrayType() || Classes.isJdk(type.getRawClass());
      return !standard || mayHave(content, done, rest);
    }
    TypeSerializer ids = context.findTypeSerializer(type);
    if (ids == null) {
      return !type.isConcrete() || classMayHave(type, done, rest);
    } else if (rest.equals(ids.getPropertyName())) {
      return true;
    }
    List<Class<?>> subtypes = new ArrayList<>();
    if (ids.getTypeIdResolver() instanceof SealedFamily family) {
      subtypes.addAll(family.members());
    } else if (listsItsSubtypes(ids)) {
      context
          .getConfig()
          .getSubtypeResolver()
          .collectAndResolveSubtypesByClass(
              context.getConfig(), context.introspectClassAnnotations(type))
          .stream()
          .map(NamedType::getType)
          .filter(type::isTypeOrSuperTypeOf)
          .forEach(subtypes::add);
    }
    others.add(done + ids.getPropertyName());
    List<JavaType> concrete =
        subtypes.stream()
            .map(subtype -> context.constructSpecializedType(type, subtype))
            .filter(JavaType::isConcrete)
            .toList();
    return concrete.isEmpty()
        || concrete.stream().anyMatch(subtype -> classMayHave(subtype, done, rest));
  }

  private static boolean listsItsSubtypes(TypeSerializer ids) {
    JsonTypeInfo.As place = ids.getTypeInclusion();
    JsonTypeInfo.Id kind =
        ids.getTypeIdResolver() == null ? null : ids.getTypeIdResolver().getMechanism();
    return (place == JsonTypeInfo.As.PROPERTY || place == JsonTypeInfo.As.EXISTING_PROPERTY)
        && (kind == JsonTypeInfo.Id.NAME || kind == JsonTypeInfo.Id.SIMPLE_NAME)
        && ids.getTypeIdResolver().getClass().getName().startsWith("tools.jackson.");
  }

  private boolean classMayHave(JavaType type, String done, String rest) {
    ValueSerializer<?> serializer = context.findPrimaryPropertySerializer(type, null);
    if (!(serializer instanceof BeanSerializerBase bean)) {
      return !hasNoProperties(type, serializer);
    } else if (bean.usesObjectId()) {
      return true;
    }
    List<PropertyWriter> properties = new ArrayList<>();
    bean.properties().forEachRemaining(properties::add);
    for (PropertyWriter property : properties) {
      if (!(property instanceof BeanPropertyWriter writer)
          || writer instanceof AnyGetterWriter
          || writer.isUnwrapping()
          || propertyMayHave(writer, done, rest)) {
        return true;
      }
    }
    return false;
  }

  private boolean propertyMayHave(BeanPropertyWriter writer, String done, String rest) {
    String name = writer.getName();
    TypeSerializer ids = writer.getTypeSerializer();
    others.add(done + name);
    if (rest.equals(name)
        || (ids != null
            && ids.getTypeInclusion() == JsonTypeInfo.As.EXTERNAL_PROPERTY
            && rest.equals(ids.getPropertyName()))) {
      return true;
    } else if (!rest.startsWith(name + ".")) {
      return false;
    }
    boolean annotated = writer.getAnnotation(JsonTypeInfo.class) != null;
    return annotated
        || Shape.isReshaped(context.getConfig(), writer.getMember())
        || mayHave(writer.getType(), done + name + ".", rest.substring(name.length() + 1));
  }

  private boolean hasNoProperties(JavaType type, ValueSerializer<?> serializer) {
    Class<?> raw = type.getRawClass();
    return serializer.getClass() == ToEmptyObjectSerializer.class
        || serializer instanceof EnumSerializer
        || raw.isPrimitive()
        || raw == String.class
        || (ownMapper && Classes.isJdk(raw) && Comparable.class.isAssignableFrom(raw));
  }
}
