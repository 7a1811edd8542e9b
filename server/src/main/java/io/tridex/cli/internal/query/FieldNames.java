package io.tridex.cli.internal.query;

import io.tridex.IndexInfo;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Finds the fields that flags name, so that a misspelt one is not taken for an empty one. */
public final class FieldNames {
  /** Most fields are in these first records, so a server is not asked for all at once. */
  private static final int FIRST_RECORDS = 100;

  private static final int MOST_LISTED = 100;

  private final Tables tables;
  private final TableDescription table;

  /** The first fields that were met, and all that are spelled like a wanted one. */
  private final Set<String> known = new LinkedHashSet<>();

  private final Set<String> missing;
  private final Set<String> folded = new HashSet<>();

  /** Reads the table until it has met each of the names in just that spelling. */
  public FieldNames(Tables tables, TableDescription table, Collection<String> typed) {
    this.tables = tables;
    this.table = table;
    missing = new HashSet<>(typed);
    typed.forEach(name -> folded.add(Spelling.fold(name)));
    for (IndexInfo index : table.indexes()) {
      index.fields().forEach(this::meet);
      Stream.ofNullable(index.summedField()).forEach(this::meet);
    }
    search(Pick.ALL.window(0, FIRST_RECORDS));
    search(Pick.ALL.window(FIRST_RECORDS, Long.MAX_VALUE));
  }

  /** Splits a flag's value at its commas; {@code \,} is a comma in a name. */
  public static List<String> split(String names) {
    return Stream.of(names.split("(?<!\\\\),", -1)).map(one -> one.replace("\\,", ",")).toList();
  }

  /** Returns the records' spelling of a name, or null if no record or index has such a field. */
  public @Nullable String find(String typed) {
    return Spelling.find(typed, known);
  }

  /** As {@link #find}, but fails with the fields to choose from. An empty table has any field. */
  public String require(String typed) {
    String found = find(typed);
    if (found == null && table.records() > 0) {
      throw new Failure(
          "No record of table %s has a field %s; choose from: %s"
              .formatted(Visible.quote(table.name()), Visible.quote(typed), Visible.list(known)));
    }
    return found == null ? typed : found;
  }

  private void search(Pick pick) {
    if (missing.isEmpty()) {
      return;
    }
    ValueText form = table.values();
    for (Map.Entry<Object, byte[]> record : tables.select(table, pick)) {
      if (!missing.isEmpty()) {
        try (JsonParser parser = JsonText.parser(FieldPath.json(form, record.getValue()))) {
          walk(parser, "");
        }
      } else if (pick.skip() > 0) {
        return; // The first few are read to their end, which keeps a connection fit for more.
      }
    }
  }

  private void walk(JsonParser parser, String prefix) {
    if (parser.isExpectedStartArrayToken()) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        walk(parser, prefix);
      }
    } else if (parser.isExpectedStartObjectToken()) {
      for (String name = parser.nextName(); name != null; name = parser.nextName()) {
        String path = prefix + name;
        meet(path);
        parser.nextToken();
        walk(parser, path + ".");
      }
    }
  }

  private void meet(String path) {
    if (!known.contains(path)
        && (known.size() < MOST_LISTED || folded.contains(Spelling.fold(path)))) {
      known.add(path);
      missing.remove(path);
    }
  }
}
