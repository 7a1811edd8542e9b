package io.tridex.cli.internal.load;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The indexes that an import adds. It changes none: an application may declare them as they are.
 */
final class IndexPlan {
  static final KeyType<Object> DECIMAL = KeyType.named(KeyType.DECIMAL.name());

  /** The field that a flag names, and its type, which is null if no value shows it. */
  record Field(String name, @Nullable KeyType<Object> type) {}

  private final Target target;
  private final List<IndexDefinition> added = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  IndexPlan(Target target) {
    this.target = target;
  }

  List<IndexDefinition> added() {
    return added;
  }

  void report(Consumer<String> notes) {
    remarks.forEach(notes);
  }

  /** Returns the type that the table's index over a field has, or null if it has none. */
  @Nullable KeyType<Object> typeOn(String field) {
    IndexInfo index = target.indexOn(field);
    return index == null ? null : index.keyType();
  }

  /** Adds the indexes that the flags ask for. */
  void add(ImportOptions options, KeyType<Object> keyType, Function<ColumnSpec, Field> fields) {
    Set<String> names = new HashSet<>();
    for (ColumnSpec column : options.indexed()) {
      boolean sorted = names.size() < options.sorted().size();
      Field field = fields.apply(column);
      String name = nameFor(field.name());
      if (!names.add(name)) {
        throw Failure.usage(
            "Column %s can have one index; a sorted one also finds equal values"
                .formatted(Visible.quote(name)));
      } else if (field.type() == null) {
        remarks.add(
            ("There is no index on %s yet, as no value shows its type. Ask for it again with rows"
                    + " that have one, or name the type, as in %s %s.")
                .formatted(
                    Visible.quote(field.name()),
                    sorted ? "--sorted" : "--hashed",
                    Visible.quote(field.name() + ":long")));
      } else if (isNew(name, sorted, field)) {
        added.add(IndexDefinition.over(name, field.type(), sorted, field.name()));
      }
    }
    if (options.keyOrder()
        && target.indexes().stream()
            .map(IndexInfo::name)
            .noneMatch(IndexDefinition.KEY_ORDER::equals)) {
      added.add(IndexDefinition.keyOrder(keyType));
    }
  }

  /** Returns false if the table has such an index, and fails if it has another by that name. */
  private boolean isNew(String name, boolean sorted, Field field) {
    for (IndexInfo index : target.indexes()) {
      if (index.name().equals(name)) {
        if (index.sorted() == sorted
            && index.fields().equals(List.of(field.name()))
            && index.keyType().equals(field.type())) {
          return false;
        }
        throw new Failure(
            "The table has another index named %s, which is %s and of type %s; %s"
                .formatted(
                    Visible.quote(name),
                    index.sorted() ? "sorted" : "hashed",
                    index.keyType(),
                    howToDrop(name)));
      }
    }
    return true;
  }

  static String howToDrop(String index) {
    return "to change it, first run: tridex index DIR TABLE --drop " + Visible.quote(index);
  }

  /** Names that start with @ are kept for the built-in orders. */
  private static String nameFor(String field) {
    return field.replaceFirst("^@+", "");
  }
}
