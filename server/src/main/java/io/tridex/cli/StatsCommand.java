package io.tridex.cli;

import io.tridex.IndexInfo;
import io.tridex.RawTable;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "stats",
    description = "Print a store's sizes, tables and indexes.",
    footer = {"%nExample:", "  tridex stats data"})
final class StatsCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private StoreArgument store = new StoreArgument();

  StatsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    try (Store opened = store.read()) {
      Stats stats = opened.stats();
      print("records", stats.records());
      print("last commit", stats.lastCommit());
      print("live bytes", stats.liveBytes());
      print("log bytes", stats.logBytes());
      print("index bytes", stats.indexBytes());
      for (String name : opened.tableNames()) {
        print(opened.rawTable(name));
      }
    }
    return 0;
  }

  private void print(String name, long figure) throws IOException {
    terminal.print(String.format(Locale.ROOT, "%-12s %d", name, figure));
  }

  private void print(RawTable table) throws IOException {
    terminal.print("");
    terminal.print(
        Visible.line(
            "table %s: %s, %s keys, %s values"
                .formatted(
                    table.name(),
                    Visible.count(table.size(), "record"),
                    table.keyType(),
                    table.codecName())));
    for (IndexInfo index : table.indexes()) {
      terminal.print(
          Visible.line(
              "  index %s: %s%s, %s, %s"
                  .formatted(
                      index.name(),
                      index.unique() ? "unique " : "",
                      index.sorted() ? "sorted" : "hashed",
                      index.keyType(),
                      origin(index) + sums(index))));
    }
  }

  private static String sums(IndexInfo index) {
    String field = index.summedField();
    return !index.summing()
        ? ""
        : field == null ? ", with sums computed by Java code" : ", summing " + field;
  }

  private static String origin(IndexInfo index) {
    if (!index.fields().isEmpty()) {
      return "over " + String.join(", ", index.fields());
    }
    return index.name().equals("@key") ? "over the key" : "computed by Java code";
  }
}
