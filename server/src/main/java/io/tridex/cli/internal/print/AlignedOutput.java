package io.tridex.cli.internal.print;

import io.tridex.cli.internal.print.Cells.Cell;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jline.utils.WCWidth;

/** Writes columns that line up, with numbers to the right and control characters spelled out. */
final class AlignedOutput {
  /** Widths are measured a block at a time, so that output starts at once and memory is bounded. */
  private static final int BLOCK_ROWS = 1000;

  private static final int BLOCK_BYTES = 4 << 20;

  /** A wider cell is cut short on a screen, and elsewhere pushes the rest of its row aside. */
  private static final int WIDEST = 60;

  private final Writer out;
  private final boolean cut;
  private final List<Integer> widths = new ArrayList<>();
  private final List<Boolean> numeric = new ArrayList<>();

  AlignedOutput(Writer out, boolean cut) {
    this.out = out;
    this.cut = cut;
  }

  /** Returns whether there was any record. */
  boolean write(Cells cells, Iterable<Map.Entry<Object, byte[]>> records) throws IOException {
    Iterator<Map.Entry<Object, byte[]>> rest = records.iterator();
    boolean any = rest.hasNext();
    while (rest.hasNext()) {
      List<Map.Entry<Object, byte[]>> block = new ArrayList<>();
      for (long bytes = 0; rest.hasNext() && block.size() < BLOCK_ROWS && bytes < BLOCK_BYTES; ) {
        Map.Entry<Object, byte[]> record = rest.next();
        cells.include(record.getValue());
        block.add(record);
        bytes += record.getValue().length;
      }
      int columnsBefore = widths.size();
      measure(cells.header(), true);
      block.forEach(record -> measure(cells.row(record), false));
      if (widths.size() > columnsBefore) {
        out.write(columnsBefore == 0 ? "" : "\n");
        write(cells.header());
      }
      for (Map.Entry<Object, byte[]> record : block) {
        write(cells.row(record));
      }
    }
    return any;
  }

  private void measure(List<Cell> row, boolean header) {
    for (int i = 0; i < row.size(); i++) {
      if (i == widths.size()) {
        widths.add(0);
        numeric.add(true);
      }
      Cell cell = row.get(i);
      widths.set(i, Math.max(widths.get(i), Math.min(WIDEST, width(shown(cell)))));
      numeric.set(i, numeric.get(i) && (header || cell.number() || cell.text().isEmpty()));
    }
  }

  private void write(List<Cell> row) throws IOException {
    int owed = 0;
    for (int i = 0; i < row.size(); i++) {
      String text = shown(row.get(i));
      int padding = Math.max(0, widths.get(i) - width(text));
      owed += numeric.get(i) ? padding : 0;
      if (!text.isEmpty()) {
        out.append(" ".repeat(owed)).append(text);
        owed = 0;
      }
      owed += 2 + (numeric.get(i) ? 0 : padding);
    }
    out.write('\n');
  }

  private String shown(Cell cell) {
    String text = Visible.line(cell.text());
    if (!cut || cell.number() || width(text) <= WIDEST) {
      return text;
    }
    int end = 0;
    for (int used = 0; used + width(text.codePointAt(end)) < WIDEST; ) {
      used += width(text.codePointAt(end));
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + "…";
  }

  private static int width(String text) {
    return text.codePoints().map(AlignedOutput::width).sum();
  }

  private static int width(int codePoint) {
    // Two of these make one flag, which is two columns wide.
    boolean halfOfFlag = codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
    return halfOfFlag ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
  }
}
