package io.tridex.cli.internal.query;

import io.tridex.IndexInfo;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The exact sum of a field over some records. */
public record FieldSum(TableDescription table, Pick pick, String field) {
  /** Adding 1e999999999 to 1 would write out every digit. */
  private static final int MOST_PLACES = 1000;

  /** Returns the sum in digits. A whole one has no decimals, however it was reached. */
  public String in(Tables tables) {
    Records records = tables.select(table, pick);
    OptionalLong kept = index() == null ? OptionalLong.empty() : records.sum();
    if (kept.isPresent()) {
      return Long.toString(kept.getAsLong());
    }
    FieldPath path = new FieldPath(field);
    ValueText form = table.values();
    BigDecimal sum = BigDecimal.ZERO;
    for (Map.Entry<Object, byte[]> record : records) {
      for (String value : path.values(FieldPath.json(form, record.getValue()))) {
        sum = sum.add(number(value, record.getKey()));
      }
    }
    BigDecimal whole = sum.setScale(0, RoundingMode.DOWN);
    return (whole.compareTo(sum) == 0 ? whole : sum).toPlainString();
  }

  /** Returns a line that tells how the sum is reached. */
  public String explain() {
    IndexInfo index = index();
    if (index != null) {
      return "Sum of %s: from the sums of index %s".formatted(field, Visible.quote(index.name()));
    }
    return "Sum of %s: by reading records".formatted(field)
        + table.indexes().stream()
            .filter(this::sumsField)
            .findFirst()
            .map(
                other ->
                    "; the sums of index %s serve a query that goes through it, with indexes alone"
                        .formatted(Visible.quote(other.name())))
            .orElse("");
  }

  private @Nullable IndexInfo index() {
    IndexInfo index = pick.filter() == null ? pick.weights() : null;
    return index != null && sumsField(index) ? index : null;
  }

  private boolean sumsField(IndexInfo index) {
    return field.equals(index.summedField());
  }

  private BigDecimal number(String json, Object key) {
    BigDecimal number = Scalar.number(JsonText.unquote(json));
    if (number == null || Math.abs((long) number.scale()) > MOST_PLACES) {
      throw new Failure(
          "Cannot add %s, which record %s has in its field %s: %s"
              .formatted(
                  Visible.quote(JsonText.unquote(json)),
                  Visible.quote(KeyText.format(table.keyType(), key)),
                  Visible.quote(field),
                  number == null
                      ? "it is not a number. --where can leave it out"
                      : "its digits are more than " + MOST_PLACES + " places from the point"));
    }
    return number;
  }
}
