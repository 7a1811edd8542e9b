package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonTypeResolver;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeIdResolver;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.jsontype.impl.StdTypeResolverBuilder;

/**
 * The classes below an abstract sealed type, each with the id that is stored for it: its
 * {@code @JsonTypeName}, or else its simple name, so that it can move to another package. No id
 * ever loads a class.
 */
final class SealedFamily implements TypeIdResolver {
  private static final String PROPERTY = "@type";

  private final JavaType base;
  private final Map<Class<?>, String> ids = new LinkedHashMap<>();

  private SealedFamily(JavaType base) {
    this.base = base;
  }

  /**
   * Returns the family of a declared type, or null if Jackson has its own way to read that type.
   * Values of those may be stored already, with no id.
   */
  static @Nullable SealedFamily of(MapperConfig<?> config, JavaType type) {
    Class<?> raw = type.getRawClass();
    if (!Modifier.isAbstract(raw.getModifiers())
        || Classes.isJdk(raw)
        || type.isEnumType()
        || type.isContainerType()
        || permitted(config, raw).isEmpty()
        || saysHowToRead(annotations(config, type))) {
      return null;
    }
    SealedFamily family = new SealedFamily(type);
    family.collect(config, raw);
    return family;
  }

  private static List<Class<?>> permitted(MapperConfig<?> config, Class<?> type) {
    return type.isSealed()
        ? Arrays.asList(type.getPermittedSubclasses())
        : KotlinNames.sealedSubclasses(config, type);
  }

  static AnnotatedClass annotations(MapperConfig<?> config, JavaType type) {
    return config.classIntrospectorInstance().forOperation(config).introspectClassAnnotations(type);
  }

  private static boolean saysHowToRead(AnnotatedClass type) {
    return type.hasAnnotation(JsonTypeInfo.class)
        || type.hasAnnotation(JsonTypeResolver.class)
        || type.hasAnnotation(JsonDeserialize.class)
        || type.hasAnnotation(JsonIdentityInfo.class)
        || type.getFactoryMethods().stream()
            .anyMatch(
                factory ->
                    factory.hasAnnotation(JsonCreator.class)
                        || (factory.getName().matches("valueOf|fromString")
                            && factory.getParameterCount() == 1));
  }

  private void collect(MapperConfig<?> config, Class<?> type) {
    if (type.isEnum() || !Modifier.isAbstract(type.getModifiers())) {
      AnnotatedClass own =
          config
              .classIntrospectorInstance()
              .forOperation(config)
              .introspectDirectClassAnnotations(config.constructType(type));
      String name = config.getAnnotationIntrospector().findTypeName(config, own);
      ids.put(type, name == null || name.isEmpty() ? type.getSimpleName() : name);
    }
    if (!type.isEnum()) {
      permitted(config, type).forEach(subtype -> collect(config, subtype));
    }
  }

  TypeSerializer idWriter(SerializationContext context) {
    return handlers().buildTypeSerializer(context, base, List.of());
  }

  TypeDeserializer idReader(DeserializationContext context) {
    return handlers().buildTypeDeserializer(context, base, List.of());
  }

  /** The handlers' own constructors differ between Jackson 3.1 and 3.3. */
  private StdTypeResolverBuilder handlers() {
    return new StdTypeResolverBuilder(getMechanism(), JsonTypeInfo.As.PROPERTY, PROPERTY)
        .init(null, this);
  }

  List<Class<?>> members() {
    return List.copyOf(ids.keySet());
  }

  @Override
  public String idFromValue(DatabindContext context, Object value) {
    return idFromValueAndType(context, value, value.getClass());
  }

  @Override
  public String idFromValueAndType(DatabindContext context, Object value, Class<?> suggested) {
    Class<?> type = value instanceof Enum<?> constant ? constant.getDeclaringClass() : suggested;
    String id = ids.get(Classes.withoutInitializerBlock(type));
    if (id == null) {
      return context.reportBadDefinition(
          base,
          "%s is not among the classes that the sealed %s permits. Seal the class that it extends too"
              .formatted(type.getName(), base.getRawClass().getName()));
    }
    return id;
  }

  @Override
  public @Nullable JavaType typeFromId(DatabindContext context, String id) {
    List<Class<?>> named = ids.keySet().stream().filter(type -> id.equals(ids.get(type))).toList();
    if (named.size() > 1) {
      return context.reportBadDefinition(
          base,
          "the type id '%s' stands for each of %s. Give all but one a @JsonTypeName"
              .formatted(id, named.stream().map(Class::getName).toList()));
    }
    return named.isEmpty() ? null : context.constructSpecializedType(base, named.get(0));
  }

  @Override
  public String getDescForKnownTypeIds() {
    return new TreeSet<>(ids.values()) + "; a renamed class keeps its old id with @JsonTypeName";
  }

  @Override
  public void init(JavaType baseType) {}

  @Override
  public String idFromBaseType(DatabindContext context) {
    return base.getRawClass().getSimpleName();
  }

  @Override
  public JsonTypeInfo.Id getMechanism() {
    return JsonTypeInfo.Id.SIMPLE_NAME;
  }
}
