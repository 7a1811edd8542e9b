package io.tridex.cli;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexRange;
import io.tridex.cli.internal.access.IndexRange.Bound;
import io.tridex.cli.internal.access.IndexRange.Relation;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a query its order and its window. */
final class QueryOptions {
  private static final String INSERTED = "@inserted";

  @Option(
      names = "--by",
      paramLabel = "INDEX",
      description = "The index to go by; @key is key order. Default: insertion order.")
  private String by = INSERTED;

  @Option(names = "--eq", paramLabel = "V", description = "Only records with this index key.")
  private @Nullable String equal;

  @Option(names = "--prefix", paramLabel = "V", description = "Only keys that start with this.")
  private @Nullable String prefix;

  @Option(names = "--from", paramLabel = "V", description = "Only this key and later ones.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "V", description = "Only this key and earlier ones.")
  private @Nullable String to;

  @Option(names = "--reverse", description = "Last first.")
  private boolean reverse;

  @Option(names = "--skip", paramLabel = "N", description = "Leave out the first N records.")
  private long skip;

  @Option(names = "--limit", paramLabel = "N", description = "At most N records.")
  private long limit = Long.MAX_VALUE;

  /** Refuses flags that make no sense for any table. */
  void check() {
    long bounds =
        Stream.of(equal, prefix, from != null ? from : to).filter(Objects::nonNull).count();
    if (skip < 0 || limit < 0) {
      throw Failure.usage("--skip and --limit cannot be negative");
    } else if (bounds > 1) {
      throw Failure.usage("Give only one of --eq, --prefix, and --from with --to");
    } else if (bounds == 1 && by.equals(INSERTED)) {
      throw Failure.usage("--eq, --prefix, --from and --to need an index; name it with --by");
    }
  }

  Pick of(TableDescription table) {
    IndexInfo index = by.equals(INSERTED) ? null : index(table);
    IndexRange order = index == null ? null : new IndexRange(index, bounds(index));
    return new Pick(order, reverse, List.of(), List.of(), null, skip, limit);
  }

  private IndexInfo index(TableDescription table) {
    List<String> names = new ArrayList<>(table.indexNames());
    String name = Spelling.find(by, names);
    if (name == null) {
      names.add(INSERTED);
      throw new Failure(
          "Table %s has no index %s; choose from: %s. 'tridex index' makes one with --sorted %2$s"
              .formatted(Visible.quote(table.name()), Visible.quote(by), Visible.list(names)));
    }
    return table.indexes().get(names.indexOf(name));
  }

  private List<Bound> bounds(IndexInfo index) {
    KeyType<Object> type = index.keyType();
    if (equal != null) {
      return List.of(Bound.of(Relation.EQ, KeyText.parse(type, equal)));
    } else if (!index.sorted()) {
      throw Failure.usage(
          "Index " + Visible.quote(index.name()) + " is hashed, so it answers only --eq");
    } else if (prefix != null) {
      if (!KeyText.baseName(type).matches("string.*|bytes|tuple.*")) {
        throw Failure.usage(
            "--prefix needs an index of text, and %s is of type %s; use --from and --to"
                .formatted(Visible.quote(index.name()), type));
      }
      return List.of(Bound.of(Relation.PREFIX, KeyText.parse(type, prefix)));
    }
    List<Bound> bounds = new ArrayList<>();
    if (from != null) {
      bounds.add(Bound.of(Relation.GE, KeyText.parse(type, from)));
    }
    if (to != null) {
      bounds.add(Bound.of(Relation.LE, KeyText.parse(type, to)));
    }
    return bounds;
  }
}
