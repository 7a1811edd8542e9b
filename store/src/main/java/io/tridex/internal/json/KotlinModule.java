package io.tridex.internal.json;

import io.tridex.internal.host.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import kotlin.reflect.KClass;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;

/** Jackson's Kotlin module, where the application has it. It is never a dependency of ours. */
final class KotlinModule {
  private static final String PACKAGE = "tools.jackson.module.kotlin.";
  private static final String REFLECTION = "kotlin.reflect.jvm.internal.ReflectionFactoryImpl";

  /** Each would rename properties or refuse what can be read without the module. */
  private static final Set<String> DISABLED =
      Set.of("KotlinPropertyNameAsImplicitName", "StrictNullChecks", "NewStrictNullChecks");

  private KotlinModule() {}

  /** Returns a new module for one mapper, if our class loader or one of the type's has it. */
  static @Nullable JacksonModule find(JavaType type) {
    List<@Nullable ClassLoader> loaders = new ArrayList<>();
    loaders.add(KotlinModule.class.getClassLoader());
    loaders.add(type.getRawClass().getClassLoader());
    for (JavaType argument : type.getBindings().getTypeParameters()) {
      loaders.add(argument.getRawClass().getClassLoader());
    }
    for (ClassLoader loader : loaders) {
      try {
        Class<?> builder = Class.forName(PACKAGE + "KotlinModule$Builder", false, loader);
        Class.forName(REFLECTION, false, KClass.class.getClassLoader());
        return build(builder);
      } catch (ClassNotFoundException absent) {
        // The next loader may have it.
      } catch (ReflectiveOperationException | LinkageError | ClassCastException e) {
        Warnings.log("Codec.json does without jackson-module-kotlin, which does not load", e);
        return null;
      }
    }
    return null;
  }

  private static JacksonModule build(Class<?> builderClass) throws ReflectiveOperationException {
    Class<?> features =
        Class.forName(PACKAGE + "KotlinFeature", true, builderClass.getClassLoader());
    Object builder = builderClass.getConstructor().newInstance();
    for (Object feature : features.getEnumConstants()) {
      if (DISABLED.contains(feature.toString())) {
        builderClass.getMethod("disable", features).invoke(builder, feature);
      }
    }
    return (JacksonModule) builderClass.getMethod("build").invoke(builder);
  }
}
