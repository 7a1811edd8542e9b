package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.jsontype.TypeResolverProvider;
import tools.jackson.databind.jsontype.TypeSerializer;

/**
 * Has a type id written wherever the declared type is a {@link SealedFamily}, unless the property's
 * annotations give it a form of its own.
 */
final class SealedIdWriters extends TypeResolverProvider {
  private static final long serialVersionUID = 1L;

  private final TypeResolverProvider standard = new TypeResolverProvider();

  @Override
  public @Nullable TypeSerializer findTypeSerializer(
      SerializationContext context, JavaType type, AnnotatedClass annotations) {
    SealedFamily family = SealedFamily.of(context.getConfig(), type);
    return family == null
        ? super.findTypeSerializer(context, type, annotations)
        : family.idWriter(context);
  }

  @Override
  public @Nullable TypeSerializer findPropertyTypeSerializer(
      SerializationContext context, AnnotatedMember property, JavaType type) {
    return hasOwnForm(context.getConfig(), property)
        ? standard.findPropertyTypeSerializer(context, property, type)
        : super.findPropertyTypeSerializer(context, property, type);
  }

  @Override
  public @Nullable TypeSerializer findPropertyContentTypeSerializer(
      SerializationContext context, AnnotatedMember property, JavaType container) {
    return hasOwnForm(context.getConfig(), property)
        ? standard.findPropertyContentTypeSerializer(context, property, container)
        : super.findPropertyContentTypeSerializer(context, property, container);
  }

  private static boolean hasOwnForm(MapperConfig<?> config, AnnotatedMember property) {
    AnnotationIntrospector annotations = config.getAnnotationIntrospector();
    JsonDeserialize reading = property.getAnnotation(JsonDeserialize.class);
    AnnotatedClass owner =
        SealedFamily.annotations(config, config.constructType(property.getDeclaringClass()));
    return (reading != null && (reading.as() != Void.class || reading.contentAs() != Void.class))
        || property.hasAnnotation(JsonUnwrapped.class)
        || annotations.findDeserializer(config, owner) != null
        || annotations.findDeserializer(config, property) != null
        || annotations.findContentDeserializer(config, property) != null
        || annotations.findDeserializationConverter(config, property) != null
        || annotations.findDeserializationContentConverter(config, property) != null
        || annotations.findSerializer(config, property) != null
        || annotations.findContentSerializer(config, property) != null;
  }

  /**
   * A container asks for ids by the type of its elements alone. So where the property has a form of
   * its own, this has the container written as one of plain objects.
   */
  static final class OwnForms extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public JavaType refineSerializationType(
        MapperConfig<?> config, Annotated annotated, JavaType type) {
      return type.getContentType() != null
              && annotated instanceof AnnotatedMember property
              && !property.hasAnnotation(JsonTypeInfo.class)
              && hasOwnForm(config, property)
          ? withoutSealedContent(config, type)
          : type;
    }

    @SuppressWarnings("ReferenceEquality") // As Jackson tells whether a type was refined.
    private static JavaType withoutSealedContent(MapperConfig<?> config, JavaType type) {
      JavaType content = type.getContentType();
      if (content == null || !(type.isArrayType() || Classes.isJdk(type.getRawClass()))) {
        return SealedFamily.of(config, type) == null ? type : config.constructType(Object.class);
      }
      JavaType widened = withoutSealedContent(config, content);
      return widened == content ? type : type.withContentType(widened);
    }
  }
}
