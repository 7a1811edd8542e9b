package io.tridex.cli;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedView;
import io.tridex.View;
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

/** The flags that pick and order the records of a query. */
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

  View<Object, byte[]> of(RawTable table) {
    View<Object, byte[]> view =
        by.equals(INSERTED) ? table.inserted() : bounded(table, index(table));
    return (reverse ? view.reversed() : view).skip(skip).limit(limit);
  }

  private IndexInfo index(RawTable table) {
    List<IndexInfo> indexes = table.indexes();
    List<String> names = new ArrayList<>(indexes.stream().map(IndexInfo::name).toList());
    String name = Spelling.find(by, names);
    if (name == null) {
      names.add(INSERTED);
      throw new Failure(
          "Table %s has no index %s; choose from: %s. 'tridex import' makes one with --sorted %2$s"
              .formatted(Visible.quote(table.name()), Visible.quote(by), Visible.list(names)));
    }
    return indexes.get(names.indexOf(name));
  }

  private View<Object, byte[]> bounded(RawTable table, IndexInfo index) {
    KeyType<Object> type = index.keyType();
    if (!index.sorted()) {
      if (equal == null) {
        throw Failure.usage(
            "Index " + Visible.quote(index.name()) + " is hashed, so it answers only --eq");
      }
      return table.hashedBy(index.name()).equalTo(KeyText.parse(type, equal));
    }
    SortedView<Object, Object, byte[]> view = table.sortedBy(index.name());
    if (equal != null) {
      return view.equalTo(KeyText.parse(type, equal));
    } else if (prefix != null) {
      if (!KeyText.baseName(type).matches("string.*|bytes|tuple.*")) {
        throw Failure.usage(
            "--prefix needs an index of text, and %s is of type %s; use --from and --to"
                .formatted(Visible.quote(index.name()), type));
      }
      return view.startingWith(KeyText.parse(type, prefix));
    }
    view = from == null ? view : view.atLeast(KeyText.parse(type, from));
    return to == null ? view : view.atMost(KeyText.parse(type, to));
  }
}
