package io.tridex.internal.json;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.AnnotatedMember;

/**
 * Compares one value with the copy that was read back from its JSON. docs/json.md has the rules.
 *
 * <p>{@code equals} alone cannot tell: many classes have none, some compare only an id, and a
 * record's compares arrays by identity. So state is compared part by part.
 */
@SuppressWarnings("ReferenceEquality")
final class Comparison {
  /** Deeper than any JSON. Only a chain of fields that are not stored gets here. */
  private static final int DEEPEST = 1000;

  private record Pair(Object value, Object copy) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Pair pair && value == pair.value && copy == pair.copy;
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(value) + System.identityHashCode(copy);
    }
  }

  private final Shapes shapes;
  private final Containers containers;

  /** The pairs on the way down, which ends cycles, and the objects that were found the same. */
  private final Set<Pair> met = new HashSet<>();

  private int depth;

  /** How many fields on the way down are not stored. */
  private int hiddenDepth;

  Comparison(Shapes shapes) {
    this.shapes = shapes;
    this.containers = new Containers(this, shapes);
  }

  /** Returns null if the two are the same. */
  @Nullable Difference between(@Nullable Object value, @Nullable Object copy) {
    if (value == copy) {
      return null;
    } else if (value == null || copy == null) {
      return copy != null && Scalars.isEmpty(copy) ? null : Advice.changed(value, copy);
    }
    Boolean same = Scalars.same(value, copy);
    if (same != null) {
      return same ? null : Advice.changed(value, copy);
    }
    Pair pair = new Pair(value, copy);
    if (depth > DEEPEST || !met.add(pair)) {
      return null;
    }
    boolean remember = false;
    depth++;
    try {
      Difference difference = composites(value, copy);
      remember = difference == null && !Classes.isJdk(value.getClass());
      return difference;
    } finally {
      depth--;
      if (!remember) {
        met.remove(pair);
      }
    }
  }

  private @Nullable Difference composites(Object value, Object copy) {
    if (value instanceof Optional<?> some && copy instanceof Optional<?> other) {
      return some.isPresent() == other.isPresent()
          ? between(some.orElse(null), other.orElse(null))
          : Advice.changed(value, copy);
    } else if (value instanceof AtomicReference<?> some
        && copy instanceof AtomicReference<?> other) {
      return between(some.get(), other.get());
    } else if (value instanceof Map.Entry<?, ?> some
        && copy instanceof Map.Entry<?, ?> other
        && Classes.isJdk(copy.getClass())) {
      Difference key = between(some.getKey(), other.getKey());
      return key != null ? key : between(some.getValue(), other.getValue());
    } else if (Containers.areAlike(value, copy)) {
      Difference difference = containers.between(value, copy);
      return difference == null && hasOwnFields(value, copy)
          ? hiddenState(shapes.of(copy.getClass()), value, copy)
          : difference;
    } else if (Classes.isJdk(value.getClass())) {
      return jdkObjects(value, copy);
    }
    Class<?> type = Classes.withoutInitializerBlock(value.getClass());
    Shape shape = shapes.of(type);
    if (type != Classes.withoutInitializerBlock(copy.getClass())) {
      // One serializer may stand for several classes that are equal, as a library's often do.
      boolean interchangeable =
          shape.stored.isEmpty() && !copy.getClass().isInstance(value) && value.equals(copy);
      return interchangeable ? null : Advice.changed(value, copy);
    } else if (value == shape.singleton) {
      return new Difference(
          "is a singleton and would read back as a second instance. Declare it with its sealed"
              + " type, or make it an enum");
    }
    Difference difference = objects(shape, value, copy);
    return difference != null && shape.hasOwnForm && sameJson(value, copy) ? null : difference;
  }

  /** Returns whether a class adds to one of the JDK's collections, and is not one of its own. */
  private static boolean hasOwnFields(Object value, Object copy) {
    Class<?> type = copy.getClass();
    if (type != value.getClass() || Classes.isJdk(type) || type.isArray()) {
      return false;
    }
    while (!Classes.isJdk(type)) {
      type = type.getSuperclass();
    }
    return (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
        && !Modifier.isAbstract(type.getModifiers());
  }

  private @Nullable Difference jdkObjects(Object value, Object copy) {
    boolean same;
    if (Classes.declarerOfEquals(value.getClass()) != Object.class) {
      same = value.equals(copy);
    } else {
      // Where it is not stored, such an object is machinery: a lock, a logger, a formatter.
      same = value.getClass() == copy.getClass() && (hiddenDepth > 0 || sameJson(value, copy));
    }
    return same ? null : Advice.changed(value, copy);
  }

  private @Nullable Difference objects(Shape shape, Object value, Object copy) {
    for (Shape.Stored property : shape.stored) {
      Difference difference = property(property, value, copy);
      if (difference != null) {
        return difference.in("." + property.writer().getName());
      }
    }
    Difference difference = hiddenState(shape, value, copy);
    if (difference == null && shape.isOpaque && hiddenDepth == 0 && !sameJson(value, copy)) {
      return Advice.changed(value, copy);
    }
    return difference;
  }

  private @Nullable Difference property(Shape.Stored property, Object value, Object copy) {
    Field field = property.field();
    AnnotatedMember getter = property.writer().getMember();
    Object part = field == null ? getter.getValue(value) : Classes.valueOf(field, value);
    Object copied = field == null ? getter.getValue(copy) : Classes.valueOf(field, copy);
    Difference difference = between(part, copied);
    if (difference == null || hiddenDepth > 0) {
      return difference;
    } else if (part == null && between(getter.getValue(value), getter.getValue(copy)) == null) {
      // The getter answers a null field with a default, and the copy holds that default.
      return null;
    }
    String json = shapes.json(value, property.writer());
    boolean leftOut = json.equals("{}") && !property.writer().isUnwrapping();
    return (leftOut || property.hasOwnForm()) && json.equals(shapes.json(copy, property.writer()))
        ? null
        : difference;
  }

  /** A field that is not stored is either lost or a cache, and only its class can say which. */
  private @Nullable Difference hiddenState(Shape shape, Object value, Object copy) {
    Field lost = firstHidden(shape, value, copy);
    if (lost == null
        || (shape.hasEquals
            && holds(() -> value.equals(copy))
            && gettersAgree(shape, value, copy))) {
      return null;
    } else if (hiddenDepth == 0) {
      fillCaches(value);
      fillCaches(copy);
      lost = firstHidden(shape, value, copy);
    }
    return lost == null
        ? null
        : Advice.notStored(lost.getDeclaringClass()).in("." + lost.getName());
  }

  /** Catches a getter with no way back in a class whose {@code equals} looks only at an id. */
  private boolean gettersAgree(Shape shape, Object value, Object copy) {
    return hiddenDepth > 0
        || shape.getters.stream()
            .allMatch(
                getter ->
                    holds(
                        () ->
                            between(getter.getValue(value), getter.getValue(copy)) == null
                                // One that reads a clock does not even agree with itself.
                                || between(getter.getValue(value), getter.getValue(value))
                                    != null));
  }

  private @Nullable Field firstHidden(Shape shape, Object value, Object copy) {
    hiddenDepth++;
    try {
      for (Field field : shape.hidden) {
        if (!sameIn(field, value, copy) && !(hiddenDepth == 1 && isUntouched(field, value))) {
          return field;
        }
      }
      return null;
    } finally {
      hiddenDepth--;
    }
  }

  private boolean sameIn(Field field, Object value, Object other) {
    return holds(
        () -> between(Classes.valueOf(field, value), Classes.valueOf(field, other)) == null);
  }

  /** A field that is still as a new object has it holds nothing to lose; a setter has marked it. */
  private boolean isUntouched(Field field, Object value) {
    Object blank = shapes.blank(Classes.withoutInitializerBlock(value.getClass()));
    return field.getDeclaringClass().isInstance(blank) && sameIn(field, value, blank);
  }

  /** Calls the methods that commonly remember their answers. Writing calls the getters. */
  private void fillCaches(Object object) {
    holds(() -> object.hashCode() != 0);
    holds(() -> String.valueOf(object).isEmpty());
    holds(() -> shapes.json(object).isEmpty());
  }

  private boolean sameJson(Object value, Object copy) {
    return holds(() -> shapes.json(value).equals(shapes.json(copy)));
  }

  /** Asks the application's code, which may trip over a copy or, if generated, over a cycle. */
  private static boolean holds(BooleanSupplier question) {
    try {
      return question.getAsBoolean();
    } catch (RuntimeException | StackOverflowError e) {
      return false;
    }
  }
}
