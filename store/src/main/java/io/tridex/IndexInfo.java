package io.tridex;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored definition of an index. */
public interface IndexInfo {
  /** Returns the name, which is {@code "@key"} for key order. */
  String name();

  /** Returns the type of its keys. */
  KeyType<Object> keyType();

  /** Returns true for a sorted index and false for a hashed one. */
  boolean sorted();

  /** Returns whether it was declared unique. Key order needs no such rule, and never is. */
  boolean unique();

  /** Returns the JSON fields it is over: none for key order or an index defined by a function. */
  List<String> fields();

  /** Returns the version that it was built with. */
  int version();

  /** Returns whether it keeps sums. */
  default boolean summing() {
    return false;
  }

  /**
   * Returns the JSON field that it sums, or null if it keeps no sums or a function gives the
   * weights.
   */
  default @Nullable String summedField() {
    return null;
  }
}
