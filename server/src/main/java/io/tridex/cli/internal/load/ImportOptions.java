package io.tridex.cli.internal.load;

import static io.tridex.cli.internal.access.IndexDefinition.KEY_ORDER;

import io.tridex.cli.internal.cell.CellOptions;
import io.tridex.cli.internal.input.CsvOptions;
import io.tridex.cli.internal.input.Format;
import io.tridex.cli.internal.text.Failure;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of an import. */
public final class ImportOptions {
  @Option(
      names = "--key",
      paramLabel = "COLUMN[:TYPE]",
      description = "The primary key; text unless it has a TYPE. Default: rows are numbered.")
  private @Nullable String key;

  @Option(
      names = "--sorted",
      paramLabel = "COLUMN[:TYPE]",
      description = "Add a sorted index, or key order for @key. May be repeated.")
  private List<String> sorted = new ArrayList<>();

  @Option(
      names = "--hashed",
      paramLabel = "COLUMN[:TYPE]",
      description = "Add a hashed index. May be repeated.")
  private List<String> hashed = new ArrayList<>();

  @Option(
      names = "--type",
      paramLabel = "COLUMN:TYPE",
      description = "Read a CSV column as this type. May be repeated.")
  private List<String> types = new ArrayList<>();

  @Option(
      names = "--on-duplicate",
      paramLabel = "fail|first|last",
      description = "What a repeated key does: fail (the default), or keep the first or last row.")
  OnDuplicate onDuplicate = OnDuplicate.FAIL;

  @Option(
      names = "--format",
      paramLabel = "csv|tsv|json|jsonl",
      description = "Default: by the file's name and start.")
  @Nullable Format format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1252. Default: what the file marks, or UTF-8.")
  private @Nullable String encoding;

  @Mixin CsvOptions csv = new CsvOptions();
  @Mixin CellOptions cells = new CellOptions();

  @Option(
      names = "--array",
      paramLabel = "NAME",
      description = "The member of a JSON object that holds the rows; a.b is a nested one.")
  @Nullable String array;

  @Option(
      names = "--codec",
      paramLabel = "NAME",
      description = "The codec of an exported table, if it is not json; export names it.")
  @Nullable String codec;

  @Option(
      names = "--no-restore",
      description = "Store rows of \"key\" and \"value\" as they are, not as an export.")
  boolean noRestore;

  /** Refuses flags that make no sense, before anything is read. */
  void check() {
    csv.check();
    cells.check();
    for (String argument : types) {
      if (ColumnSpec.parse(argument).type() == null) {
        throw Failure.usage(
            "--type takes COLUMN:TYPE with a type such as string, long, decimal or date, not "
                + argument);
      }
    }
  }

  @Nullable ColumnSpec key() {
    return key == null ? null : ColumnSpec.parse(key);
  }

  List<ColumnSpec> sorted() {
    return sorted.stream().filter(name -> !name.equals(KEY_ORDER)).map(ColumnSpec::parse).toList();
  }

  List<ColumnSpec> hashed() {
    return hashed.stream().map(ColumnSpec::parse).toList();
  }

  List<ColumnSpec> indexed() {
    return Stream.concat(sorted().stream(), hashed().stream()).toList();
  }

  List<ColumnSpec> types() {
    return types.stream().map(ColumnSpec::parse).toList();
  }

  boolean keyOrder() {
    return sorted.contains(KEY_ORDER);
  }

  @Nullable Charset encoding() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw Failure.usage(
          "There is no encoding '" + encoding + "'; try UTF-8, UTF-16LE or windows-1252");
    }
  }
}
