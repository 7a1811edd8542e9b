package io.tridex.cli;

import java.io.ByteArrayInputStream;
import java.util.List;

/** Imports into the table t, and reads back what was stored. */
abstract class WithImports extends WithShell {
  /** In the text, a tilde stands for a line end. */
  Shell.Result load(String text, Object... flags) {
    return shell.pipe(text.replace('~', '\n'), "import DIR t -", flags);
  }

  Shell.Result load(byte[] bytes, Object... flags) {
    return shell.pipe(new ByteArrayInputStream(bytes), "import DIR t -", flags);
  }

  /** Returns the notes of an import that succeeds. */
  String notes(String text, Object... flags) {
    return notes(load(text, flags));
  }

  static String notes(Shell.Result result) {
    result.ok();
    return String.join("\n", result.err().lines().filter(line -> line.startsWith("Note")).toList());
  }

  /** Returns the values in insertion order, without quotation marks around their names. */
  List<String> values() {
    return valuesOf("export DIR t");
  }

  List<String> valuesBy(String index) {
    return valuesOf("query DIR t --format jsonl --by " + index);
  }

  private List<String> valuesOf(String command) {
    return shell
        .run(command)
        .ok()
        .lines()
        .map(line -> line.replaceAll("^.*?,\"value\":|}$", "").replaceAll("\"([^\"]*)\":", "$1:"))
        .toList();
  }
}
