package io.tridex.cli;

import io.tridex.cli.internal.access.Location;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments DIR TABLE. */
final class TableArguments {
  @Mixin private LocationArguments store = new LocationArguments();

  @Parameters(index = "1", paramLabel = "TABLE", description = "The table's name.")
  String name = "";

  Location location() {
    return store.location();
  }

  TableDescription in(Tables tables) {
    TableDescription table = tables.find(name);
    if (table == null) {
      throw new Failure(
          "There is no table %s in %s; it has: %s"
              .formatted(Visible.quote(name), location(), Visible.list(tables.names())));
    }
    return table;
  }
}
