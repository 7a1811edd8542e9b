package io.tridex.internal.json;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KClass;
import kotlin.reflect.KParameter;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.AnnotationIntrospectorPair;
import tools.jackson.databind.introspect.PotentialCreator;

/**
 * Gives a Kotlin class the same JSON with and without Jackson's Kotlin module, so that adding the
 * module changes neither how stored values read nor what a field index finds. Left alone, the
 * module would store {@code isActive} under that name, where plain Jackson has {@code active}.
 */
final class KotlinNames extends AnnotationIntrospectorPair {
  private static final long serialVersionUID = 1L;

  private final AnnotationIntrospector plain;
  private final boolean withModule;

  KotlinNames(AnnotationIntrospector all, AnnotationIntrospector plain, boolean withModule) {
    super(all, nopInstance());
    this.plain = plain;
    this.withModule = withModule;
  }

  /** Returns whether a class is Kotlin's and one of our mappers has the module for it. */
  static boolean canReflect(MapperConfig<?> config, Class<?> type) {
    return config.getAnnotationIntrospector() instanceof KotlinNames names
        && names.withModule
        && Classes.isKotlin(type);
  }

  static boolean isDataClass(MapperConfig<?> config, Class<?> type) {
    return canReflect(config, type) && JvmClassMappingKt.getKotlinClass(type).isData();
  }

  /** Returns the subclasses of a sealed Kotlin class, which Java sees only from target 17 on. */
  static List<Class<?>> sealedSubclasses(MapperConfig<?> config, Class<?> type) {
    List<Class<?>> found = new ArrayList<>();
    if (canReflect(config, type)) {
      for (KClass<?> subclass : JvmClassMappingKt.getKotlinClass(type).getSealedSubclasses()) {
        found.add(JvmClassMappingKt.getJavaClass(subclass));
      }
    }
    return found;
  }

  @Override
  public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
    Class<?> owner = member.getDeclaringClass();
    if (!Classes.isKotlin(owner) || owner.isRecord()) {
      return super.findImplicitPropertyName(config, member);
    } else if (member instanceof AnnotatedField field) {
      // Only the field leads back into a val. One with annotations has been given its own rules.
      boolean bare =
          Modifier.isFinal(field.getModifiers())
              && Modifier.isPrivate(field.getModifiers())
              && !field.isTransient()
              && !Classes.hasJacksonAnnotation(field.getAnnotated());
      return bare ? beanName(owner, field.getName()) : null;
    } else if (member instanceof AnnotatedMethod method
        && beanName(owner, method.getName()) != null) {
      return null;
    } else if (member instanceof AnnotatedParameter && isFilledAfterConstruction(owner)) {
      return plain.findImplicitPropertyName(config, member);
    }
    String name = super.findImplicitPropertyName(config, member);
    String beanName = name == null || !withModule ? null : beanName(owner, name);
    return beanName == null ? name : beanName;
  }

  @Override
  public @Nullable PotentialCreator findPreferredCreator(
      MapperConfig<?> config,
      AnnotatedClass type,
      List<PotentialCreator> constructors,
      List<PotentialCreator> factories,
      Optional<PotentialCreator> withoutParameters) {
    return isFilledAfterConstruction(type.getRawType())
        ? null
        : super.findPreferredCreator(config, type, constructors, factories, withoutParameters);
  }

  /**
   * Returns whether a class that plain Jackson can make keeps being made that way. The primary
   * constructor is known to give the same only for a data class with a default for everything.
   */
  private boolean isFilledAfterConstruction(Class<?> type) {
    if (!withModule
        || !Classes.isKotlin(type)
        || Arrays.stream(type.getDeclaredConstructors()).allMatch(c -> c.getParameterCount() > 0)) {
      return false;
    }
    KClass<?> kotlin = JvmClassMappingKt.getKotlinClass(type);
    return !kotlin.isData()
        || !kotlin.getConstructors().stream()
            .flatMap(constructor -> constructor.getParameters().stream())
            .allMatch(KParameter::isOptional);
  }

  /** Returns "active" for "isActive" if the class has such a boolean getter, or else null. */
  private static @Nullable String beanName(Class<?> owner, String name) {
    if (!name.matches("is\\p{Lu}.*")) {
      return null;
    }
    for (Method getter : owner.getMethods()) {
      if (getter.getName().equals(name)
          && getter.getParameterCount() == 0
          && (getter.getReturnType() == boolean.class || getter.getReturnType() == Boolean.class)) {
        return decapitalized(name.substring(2));
      }
    }
    return null;
  }

  private static String decapitalized(String name) {
    return name.length() > 1 && Character.isUpperCase(name.charAt(1))
        ? name
        : Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
