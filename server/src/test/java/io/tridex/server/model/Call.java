package io.tridex.server.model;

import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A command, and what it does to the model. A reply is null, a long, a string, a list of replies or
 * a {@link Refused}.
 *
 * @param effect changes the model and returns the reply to expect. It is shown the real reply, for
 *     the numbers that the server draws.
 */
record Call(List<String> words, UnaryOperator<Object> effect) {
  /** An error, by its first word. */
  record Refused(String code) {}

  /** Stands in an expected reply where the contract leaves the text open. */
  record Any(String what, Predicate<Object> test) {
    @Override
    public String toString() {
      return "any " + what;
    }
  }

  static final Refused ERR = new Refused("ERR");

  /** Takes the words, where a list stands for its elements. */
  static Call of(UnaryOperator<Object> effect, Object... words) {
    List<String> flat = new ArrayList<>();
    for (Object word : words) {
      (word instanceof List<?> several ? several : List.of(word))
          .forEach(one -> flat.add(one.toString()));
    }
    return new Call(flat, effect);
  }

  static long flag(boolean value) {
    return value ? 1 : 0;
  }

  Object expected(Object actual) {
    try {
      return effect.apply(actual);
    } catch (UniqueViolationException e) {
      return new Refused("UNIQUE");
    } catch (IllegalArgumentException | ArithmeticException | SchemaException e) {
      return ERR;
    }
  }

  @Override
  public String toString() {
    return String.join(" ", words);
  }

  static boolean matches(Object expected, Object actual) {
    if (expected instanceof Any any) {
      return any.test.test(actual);
    } else if (expected instanceof List<?> wanted && actual instanceof List<?> got) {
      boolean same = wanted.size() == got.size();
      for (int i = 0; same && i < wanted.size(); i++) {
        same = matches(wanted.get(i), got.get(i));
      }
      return same;
    }
    return expected == null ? actual == null : expected.equals(actual);
  }
}
