package io.tridex.cli;

import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "delete",
    description = {
      "Delete the records under some keys, in one commit.",
      "If a key has no record, the others are still deleted, and the exit code is 1."
    },
    footer = {"%nExample:", "  tridex delete data players ada bob"})
final class DeleteCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Parameters(index = "2..*", arity = "1..*", paramLabel = "KEY", description = "A primary key.")
  private List<String> keys = new ArrayList<>();

  DeleteCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<String> distinct = keys.stream().distinct().toList();
    List<Boolean> removed;
    try (Tables tables = table.location().change()) {
      TableDescription records = table.in(tables);
      removed =
          tables.remove(
              records,
              distinct.stream().map(key -> KeyText.parse(records.keyType(), key)).toList());
    }
    List<String> absent =
        IntStream.range(0, distinct.size())
            .filter(i -> !removed.get(i))
            .mapToObj(distinct::get)
            .toList();
    terminal.say("Deleted " + Visible.count(distinct.size() - absent.size(), "record") + ".");
    if (!absent.isEmpty()) {
      throw new Failure(
          "There is no key %s in table %s"
              .formatted(Visible.list(absent), Visible.quote(table.name)));
    }
    return 0;
  }
}
