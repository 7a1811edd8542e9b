package io.tridex.cli.internal.query;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexRange;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shares conditions out between a table's indexes and a filter that reads the records. */
public final class WherePlan {
  /** What a server takes in one query. Conditions past these are left to the filter. */
  private static final int MOST_RANGES = 32;

  private static final int MOST_SORTED_KEYS = 1000;
  private static final int MOST_HASHED_KEYS = 50_000;

  private final TableDescription table;
  private final @Nullable String summed;
  private final List<Where> conditions;
  private final List<IndexUse> uses = new ArrayList<>();
  private final List<Where> filtered;

  /** Prefers indexes that sum the given field, if there is one. */
  public WherePlan(TableDescription table, List<Where> conditions, @Nullable String summed) {
    this.table = table;
    this.summed = summed;
    this.conditions = conditions;
    filtered = new ArrayList<>(conditions);
    List<Where> open = new ArrayList<>(conditions);
    while (uses.size() < MOST_RANGES && table.values() == ValueText.JSON) {
      IndexUse best = best(open);
      if (best == null) {
        break;
      }
      uses.add(best);
      open.removeAll(best.conditions());
      filtered.removeAll(best.exact() ? best.conditions() : List.<Where>of());
    }
  }

  /** Narrows a pick that has only its order and its window. */
  public Pick narrow(Pick pick) {
    ValueText form = table.values();
    Predicate<byte[]> filter =
        value -> {
          String json = FieldPath.json(form, value);
          return filtered.stream().allMatch(where -> where.holds(json));
        };
    return new Pick(
        pick.order(),
        pick.reversed(),
        ranges(false),
        ranges(true),
        filtered.isEmpty() ? null : filter,
        pick.skip(),
        pick.limit());
  }

  /** Returns a line for each condition, which tells how it is answered. */
  public List<String> explain() {
    return conditions.stream().map(where -> "Where " + where + ": " + how(where)).toList();
  }

  private String how(Where where) {
    for (IndexUse use : uses) {
      if (use.conditions().contains(where)) {
        return "by index "
            + Visible.quote(use.range().index().name())
            + (use.exact() ? "" : ", and then by reading the records that it gives");
      }
    }
    for (IndexInfo index : table.indexes()) {
      if (index.fields().contains(where.field())) {
        boolean asText =
            index.keyType().equals(KeyType.STRING)
                && where.operands().stream().anyMatch(one -> one.kind() != Operand.Kind.TEXT);
        return "by reading records; index %s (%s, %s) cannot answer it%s"
            .formatted(
                Visible.quote(index.name()),
                index.sorted() ? "sorted" : "hashed",
                index.keyType(),
                asText ? ", but compares text, which a value in double quotes is" : "");
      }
    }
    return "by reading records, as the field has no index";
  }

  private @Nullable IndexUse best(List<Where> open) {
    List<IndexUse> possible = new ArrayList<>();
    for (IndexInfo index : table.indexes()) {
      int room =
          (index.sorted() ? MOST_SORTED_KEYS : MOST_HASHED_KEYS)
              - uses.stream()
                  .filter(use -> use.range().index().sorted() == index.sorted())
                  .mapToInt(IndexUse::keys)
                  .sum();
      for (Where where : open) {
        IndexUse use = IndexUse.of(index, where, open);
        if (use != null && use.keys() <= room) {
          possible.add(use);
        }
      }
    }
    // The store takes the weights of the first summing index, so the wanted one goes first.
    return possible.stream()
        .max(
            Comparator.comparing(IndexUse::exact)
                .thenComparing(
                    use -> summed != null && summed.equals(use.range().index().summedField()))
                .thenComparingInt(use -> use.conditions().size()))
        .orElse(null);
  }

  private List<IndexRange> ranges(boolean negated) {
    return uses.stream().filter(use -> use.negated() == negated).map(IndexUse::range).toList();
  }
}
