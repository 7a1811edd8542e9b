package io.tridex.internal.json;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import tools.jackson.core.JacksonException;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.exc.ValueInstantiationException;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.util.ClassUtil;

/**
 * Carries what a record's constructor threw from a {@link Form} to the {@link Binding}. This is no
 * surprise: Jackson would run the constructor a second time, and it may have effects.
 */
final class ConstructorFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Class<?> type;

  ConstructorFailure(Class<?> type, Throwable thrown) {
    super(null, thrown, false, false);
    this.type = type;
  }

  /** Returns what Jackson throws for it, but for the place in the JSON. */
  JacksonException asJacksons() {
    return Wording.of(type, requireNonNull(getCause()));
  }

  /** A class apart, since verifying it loads Jackson's. */
  private static final class Wording {
    static JacksonException of(Class<?> type, Throwable thrown) {
      if (thrown instanceof DatabindException own) {
        return own;
      }
      String problem =
          requireNonNullElse(
              ClassUtil.exceptionMessage(thrown), ClassUtil.nameOf(thrown.getClass()));
      return ValueInstantiationException.from(
          null,
          "Cannot construct instance of " + ClassUtil.nameOf(type) + ", problem: " + problem,
          TypeFactory.createDefaultInstance().constructType(type),
          thrown);
    }
  }
}
