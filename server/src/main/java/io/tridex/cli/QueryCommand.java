package io.tridex.cli;

import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.print.Printer;
import io.tridex.cli.internal.query.FieldNames;
import io.tridex.cli.internal.query.FieldSum;
import io.tridex.cli.internal.query.Where;
import io.tridex.cli.internal.query.WherePlan;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "query",
    description = {
      "Print, count or sum records, in insertion order or by an index.",
      "A CONDITION is a field, one of = != < <= > >= or ^= (starts with), and a value. A number,"
          + " an ISO date or time, true and false compare as such; anything else, or in double quotes,"
          + " as text. team=[red,blue] is one of several, and team=null a missing field. Indexes make"
          + " a condition faster, and never change what it finds."
    },
    footer = {
      "%nExamples:",
      "  tridex query data players --by score --reverse --limit 10",
      "  tridex query data players --where team=red --where 'score>=50' --count",
      "  tridex query data sales --where 'day>=2026-01-01' --sum price",
      "  tridex query --port 6380 users --where 'name^=Ad' --columns name,address.city"
    })
final class QueryCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description = "Only records that meet it. May be repeated.")
  private List<String> conditions = new ArrayList<>();

  @Mixin private QueryOptions query = new QueryOptions();

  @Option(names = "--columns", paramLabel = "A,B", description = "Print only these fields.")
  private @Nullable String columns;

  @Option(names = "--count", description = "Print only the number of records.")
  private boolean count;

  @Option(
      names = "--sum",
      paramLabel = "FIELD",
      description = "Print only the exact sum of a field.")
  private @Nullable String summed;

  @Option(names = "--explain", description = "Print how the records would be found, and not them.")
  private boolean explain;

  @Option(names = "--format", paramLabel = "table|jsonl|json|csv", description = "Default: table.")
  private Printer.Format format = Printer.Format.TABLE;

  @Mixin private Printer printer = new Printer();

  QueryCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    query.check();
    if ((count ? 1 : 0) + (summed == null ? 0 : 1) + (columns == null ? 0 : 1) > 1) {
      throw Failure.usage("Give only one of --count, --sum and --columns");
    }
    List<Where> typed = conditions.stream().map(Where::parse).toList();
    List<String> shown = columns == null ? List.of() : FieldNames.split(columns);
    try (Tables tables = table.location().read()) {
      TableDescription records = table.in(tables);
      Pick order = query.of(records);
      List<String> named = new ArrayList<>(shown);
      typed.forEach(where -> named.add(where.field()));
      Stream.ofNullable(summed).forEach(named::add);
      FieldNames names = new FieldNames(tables, records, named);
      String sumField = summed == null ? null : names.require(summed);
      WherePlan plan =
          new WherePlan(
              records,
              typed.stream().map(where -> where.on(names.require(where.field()))).toList(),
              sumField);
      List<String> fields = fields(shown, names);
      Pick pick = plan.narrow(order);
      FieldSum sum = sumField == null ? null : new FieldSum(records, pick, sumField);
      if (explain) {
        List<String> lines = new ArrayList<>(plan.explain());
        Stream.ofNullable(sum).map(FieldSum::explain).forEach(lines::add);
        tables.select(records, pick.indexed()).explain().lines().forEach(lines::add);
        for (String line : lines) {
          terminal.print(Visible.line(line));
        }
      } else if (sum != null) {
        terminal.print(sum.in(tables));
      } else if (count) {
        terminal.print(Long.toString(tables.select(records, pick).count()));
      } else {
        printer.print(terminal, format, records, tables.select(records, pick), fields);
      }
    }
    return 0;
  }

  /** The key is printed in any case, so its heading may be named as if it were a field. */
  private static @Nullable List<String> fields(List<String> shown, FieldNames names) {
    return shown.isEmpty()
        ? null
        : shown.stream()
            .filter(name -> !name.equals("key") || names.find(name) != null)
            .map(names::require)
            .distinct()
            .toList();
  }
}
