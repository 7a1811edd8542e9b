package io.tridex.cli;

import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.print.TableText;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "index",
    description = {
      "Add or drop indexes of a table, all or none.",
      "FIELDS is FIELD[:TYPE], or several with commas between for a composite index; a.b is a nested"
          + " field. A TYPE is string, string_ignore_case, int, long, double, decimal, boolean, date,"
          + " instant, uuid or bytes; without one, the records tell it."
    },
    footer = {
      "%nExamples:",
      "  tridex index data players --sorted score --hashed team",
      "  tridex index data users --hashed email:string_ignore_case --unique",
      "  tridex index data sales --sorted shop,day:date --name daily --sum cents",
      "  tridex index data players --drop team"
    })
final class IndexCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();
  @Mixin private IndexOptions wanted = new IndexOptions();

  @Option(
      names = "--drop",
      paramLabel = "INDEX",
      description = "Drop an index, before any is added. May be repeated.")
  private List<String> drops = new ArrayList<>();

  IndexCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    wanted.check();
    if (wanted.isEmpty() && drops.isEmpty()) {
      throw Failure.usage(
          "index needs --sorted, --hashed or --drop; 'tridex tables' lists the indexes");
    }
    List<String> report = new ArrayList<>();
    try (Tables tables = table.location().change()) {
      TableDescription records = table.in(tables);
      List<String> dropped =
          drops.stream()
              .map(name -> Spelling.require("index", name, records.indexNames()))
              .distinct()
              .toList();
      dropped.forEach(name -> report.add("Dropped index " + name + "."));
      Map<String, IndexDefinition> kept = new HashMap<>();
      TableDescription left = records.withoutIndexes(dropped);
      left.indexes().forEach(index -> kept.put(index.name(), IndexDefinition.of(index)));
      List<IndexDefinition> added = new ArrayList<>();
      for (IndexDefinition index : wanted.in(tables, left, note -> report.add("Note: " + note))) {
        IndexDefinition other = kept.putIfAbsent(index.name(), index);
        if (other == null) {
          added.add(index);
          report.add("Added " + TableText.of(index) + ".");
        } else if (other.equals(index)) {
          report.add("The table already has " + TableText.of(index) + ".");
        } else {
          throw new Failure(
              "The name is taken by %s. Choose another with --name, or replace it with --drop %s"
                  .formatted(TableText.of(other), Visible.quote(index.name())));
        }
      }
      tables.write(TableChange.of(records).withIndexes(dropped, added), noRows -> {});
    }
    report.forEach(terminal::say);
    return 0;
  }
}
