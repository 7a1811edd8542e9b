package io.tridex.cli.internal.access;

import io.tridex.IndexInfo;
import java.util.List;

/**
 * Some of the entries of an index; with no bounds, all. A hashed index takes only {@link
 * Relation#EQ} or {@link Relation#IN}.
 */
public record IndexRange(IndexInfo index, List<Bound> bounds) {
  /** Named as the server names them. */
  public enum Relation {
    EQ,
    IN,
    PREFIX,
    GT,
    GE,
    LT,
    LE
  }

  /** Has one key, but for {@link Relation#IN}. */
  public record Bound(Relation relation, List<Object> keys) {
    public static Bound of(Relation relation, Object key) {
      return new Bound(relation, List.of(key));
    }
  }
}
