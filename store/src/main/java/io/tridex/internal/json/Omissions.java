package io.tridex.internal.json;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;

/** The state that a class declares is not to be stored, or not to be read back. */
final class Omissions {
  private final SerializationContext context;
  private final Set<String> names = new HashSet<>();

  /** If the class lists the properties to keep, their names. */
  private final @Nullable Set<String> only;

  Omissions(SerializationContext context, BeanDescription bean) {
    this.context = context;
    SerializationConfig config = context.getConfig();
    AnnotationIntrospector annotations = config.getAnnotationIntrospector();
    AnnotatedClass type = bean.getClassInfo();
    type.fields().forEach(field -> note(field, field.getName()));
    type.memberMethods()
        .forEach(method -> note(method, method.getName().replaceFirst("^[gs]et(?=\\p{Lu})", "")));
    for (AnnotatedConstructor constructor : type.getConstructors()) {
      for (int i = 0; i < constructor.getParameterCount(); i++) {
        AnnotatedMember parameter = constructor.getParameter(i);
        note(parameter, annotations.findImplicitPropertyName(config, parameter));
      }
    }
    JsonIgnoreProperties.Value ignored = config.getDefaultPropertyIgnorals(type.getRawType(), type);
    if (ignored != null) {
      ignored.getIgnored().forEach(name -> names.add(stem(name)));
    }
    Set<String> included = annotations.findPropertyInclusionByName(config, type).getIncluded();
    only =
        included == null
            ? null
            : included.stream().map(Omissions::stem).collect(Collectors.toSet());
    // Those lists hold names in the JSON, which a field need not have.
    for (BeanPropertyDefinition property : bean.findProperties()) {
      if (names.contains(stem(property.getName()))) {
        names.add(stem(property.getInternalName()));
      }
    }
  }

  private void note(AnnotatedMember member, @Nullable String name) {
    SerializationConfig config = context.getConfig();
    JsonProperty.Access access =
        config.getAnnotationIntrospector().findPropertyAccess(config, member);
    if (name != null
        && (config.getAnnotationIntrospector().hasIgnoreMarker(config, member)
            || access == JsonProperty.Access.READ_ONLY
            || access == JsonProperty.Access.WRITE_ONLY
            || member.hasAnnotation(JsonBackReference.class)
            || member.hasAnnotation(JacksonInject.class))) {
      names.add(stem(name));
    }
  }

  /** Returns what the names of a field, its accessors and its property commonly share. */
  private static String stem(String name) {
    return name.replaceFirst("^(is|m)(?=\\p{Lu})", "")
        .replaceAll("_|\\$delegate$", "")
        .toLowerCase(Locale.ROOT);
  }

  static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers());
  }

  boolean has(BeanPropertyDefinition written) {
    return names.contains(stem(written.getInternalName()));
  }

  boolean has(Field field) {
    String name = stem(field.getName());
    return isTransient(field)
        || names.contains(name)
        || (only != null && !only.contains(name))
        || field.getType().getName().equals("kotlin.Lazy")
        || Boolean.TRUE.equals(
            context
                .getAnnotationIntrospector()
                .isIgnorableType(
                    context.getConfig(), context.introspectClassAnnotations(field.getType())));
  }
}
