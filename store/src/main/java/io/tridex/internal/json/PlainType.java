package io.tridex.internal.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tridex.internal.host.Preload;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.util.ClassUtil;

/**
 * A type whose JSON under {@link OwnMapper} follows from its declaration alone, so that it has a
 * {@link Form}. Telling takes only reflection, and initializes no class of the application. In any
 * doubt a type is not plain.
 *
 * @param isImmutable whether it is a record made only of immutable parts
 * @param isExact whether its values have {@link Fidelity#EXACT}
 */
record PlainType(Form form, Class<?> raw, boolean isImmutable, boolean isExact) {
  static {
    Preload.classes(MethodHandles.lookup(), List.of(Tokens.class, JsonOutput.class));
  }

  /** Returns null unless a type is a plain record, or a container of plain elements. */
  static @Nullable PlainType of(Type type) {
    Walk walk = new Walk();
    try {
      Form form = walk.formOf(type);
      if (form == null || !(type instanceof ParameterizedType || form instanceof RecordForm)) {
        return null;
      }
      Type raw = type instanceof ParameterizedType generic ? generic.getRawType() : type;
      return new PlainType(form, (Class<?>) raw, !walk.hasContainer, !walk.hasUnordered);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      // If it matters, Jackson meets it too and says so.
      return null;
    }
  }

  private static final class Walk {
    private final Map<Class<?>, Form> records = new HashMap<>();
    private boolean hasContainer;
    private boolean hasUnordered;

    @Nullable Form formOf(Type type) throws ReflectiveOperationException {
      if (type instanceof ParameterizedType generic) {
        return containerForm(generic.getRawType(), generic.getActualTypeArguments());
      } else if (!(type instanceof Class<?> raw)) {
        return null;
      } else if (raw.isEnum()) {
        return isPlainEnum(raw) ? new EnumForm(raw) : null;
      } else if (raw.isRecord()) {
        return records.containsKey(raw) ? records.get(raw) : recordForm(raw);
      } else {
        return scalarForm(raw);
      }
    }

    private @Nullable Form containerForm(Type raw, Type[] arguments)
        throws ReflectiveOperationException {
      hasContainer = true;
      hasUnordered |= raw != List.class;
      if (raw == Map.class && arguments[0] == String.class) {
        Form values = formOf(arguments[1]);
        return values == null ? null : new MapForm(values);
      }
      // A set would run a record's hashCode, which is the application's code and may throw.
      boolean isOfScalars =
          arguments.length == 1 && arguments[0] instanceof Class<?> part && !part.isRecord();
      Form element =
          raw == List.class || (raw == Set.class && isOfScalars) ? formOf(arguments[0]) : null;
      return element == null ? null : new CollectionForm((Class<?>) raw, element);
    }

    private @Nullable Form recordForm(Class<?> type) throws ReflectiveOperationException {
      RecordComponent[] parts = type.getRecordComponents();
      if (parts.length == 0
          || records.size() >= Fidelity.MOST_TYPES
          || !isOpenToJackson(type)
          || !Classes.isBare(type)
          || !hasOnlyItsComponents(type, parts)) {
        return null;
      }
      Class<?>[] parameters = new Class<?>[parts.length];
      for (int i = 0; i < parts.length; i++) {
        parameters[i] = parts[i].getType();
      }
      Constructor<?> constructor = opened(type.getDeclaredConstructor(parameters));
      Component[] components = new Component[parts.length];
      Form form = new RecordForm(constructor, components);
      records.put(type, form);
      for (int i = 0; i < parts.length; i++) {
        Form part = formOf(parts[i].getGenericType());
        if (part == null) {
          return null;
        }
        String name = parts[i].getName();
        byte[] lead = ((i == 0 ? "{\"" : ",\"") + name + "\":").getBytes(US_ASCII);
        Method accessor = opened(parts[i].getAccessor());
        Field field = opened(type.getDeclaredField(name));
        components[i] = new Component(lead, part, parameters[i].isPrimitive(), accessor, field);
      }
      return form;
    }
  }

  private static @Nullable Form scalarForm(Class<?> type) {
    if (type == String.class) {
      return new ScalarForms.Text();
    } else if (type == long.class || type == Long.class) {
      return new NumberForms.Whole(Long.class, Long.MAX_VALUE);
    } else if (type == int.class || type == Integer.class) {
      return new NumberForms.Whole(Integer.class, Integer.MAX_VALUE);
    } else if (type == short.class || type == Short.class) {
      return new NumberForms.Whole(Short.class, Short.MAX_VALUE);
    } else if (type == byte.class || type == Byte.class) {
      return new NumberForms.Whole(Byte.class, Byte.MAX_VALUE);
    } else if (type == boolean.class || type == Boolean.class) {
      return new ScalarForms.Flag();
    } else if (type == double.class || type == Double.class) {
      return new NumberForms.Real(Double.class);
    } else if (type == float.class || type == Float.class) {
      return new NumberForms.Real(Float.class);
    } else if (type == BigDecimal.class) {
      return new NumberForms.Decimal();
    } else if (type == Instant.class || type == LocalDate.class || type == LocalDateTime.class) {
      return new TimeForm(type);
    }
    return type == UUID.class ? new ScalarForms.Uuid() : null;
  }

  /** Jackson has its own form for {@code Month}, and a constant's body may have annotations. */
  private static boolean isPlainEnum(Class<?> type) {
    if (Classes.isJdk(type) || !Classes.isBare(type)) {
      return false;
    } else if (!type.isSealed()) {
      return Modifier.isFinal(type.getModifiers());
    }
    for (Class<?> body : type.getPermittedSubclasses()) {
      if (!Classes.isBare(body)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether names are simple and far apart, and no other method may be a property's. */
  private static boolean hasOnlyItsComponents(Class<?> type, RecordComponent[] parts) {
    Set<String> names = new HashSet<>();
    Set<String> folded = new HashSet<>();
    for (RecordComponent part : parts) {
      String name = part.getName();
      names.add(name);
      if (!isSimple(name) || !folded.add(name.toLowerCase(Locale.ROOT))) {
        return false;
      }
    }
    return !hasBeanMethod(type, names);
  }

  private static boolean isSimple(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) <= '"' || name.charAt(i) > 'z' || name.charAt(i) == '\\') {
        return false;
      }
    }
    return name.length() <= Form.LONGEST_NAME;
  }

  private static boolean hasBeanMethod(Class<?> type, Set<String> components) {
    for (Method method : type.getDeclaredMethods()) {
      String name = method.getName();
      boolean isProperty =
          method.getParameterCount() == 0
              ? (name.startsWith("get") || name.startsWith("is")) && !components.contains(name)
              : method.getParameterCount() == 1 && name.startsWith("set");
      if (isProperty && !Modifier.isStatic(method.getModifiers())) {
        return true;
      }
    }
    for (Class<?> parent : type.getInterfaces()) {
      if (hasBeanMethod(parent, components)) {
        return true;
      }
    }
    return false;
  }

  /** What works without Jackson must also work once a surprise is left to it. */
  private static boolean isOpenToJackson(Class<?> type) {
    Module module = type.getModule();
    return !module.isNamed() || module.isOpen(type.getPackageName(), ClassUtil.class.getModule());
  }

  private static <M extends AccessibleObject & Member> M opened(M member) {
    if (!member.trySetAccessible()) {
      // The package is open to Jackson alone.
      ClassUtil.checkAndFixAccess(member, true);
      if (!member.trySetAccessible()) {
        throw new IllegalArgumentException("Cannot use " + member);
      }
    }
    return member;
  }
}
