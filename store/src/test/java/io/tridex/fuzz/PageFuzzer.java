package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.expectEqual;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import io.tridex.Store;
import io.tridex.internal.index.StoredPages;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Reads stores whose page files are damaged, and pages whose checksums fit any nonsense. */
public final class PageFuzzer {
  private static final FuzzSample SAMPLE = new FuzzSample();
  private static final Forgeries FORGERIES = new Forgeries(SAMPLE);
  private static final StoredPages PAGES = new StoredPages(FuzzSample.disk(SAMPLE.closed));

  /** By file, the offsets of its words that are not 0: nearly all of a page file is unused. */
  private static final Map<String, int[]> USED_WORDS = new HashMap<>();

  private PageFuzzer() {}

  public static void fuzzerTestOneInput(FuzzedDataProvider data) {
    switch (data.consumeInt(0, 3)) {
      case 0 -> damageFiles(data);
      case 1 -> forgePage(data);
      default -> {
        StoredPages.Stored page = data.pickValue(PAGES.all());
        byte[] body = page.body();
        for (int left = data.consumeInt(1, 4); left > 0; left--) {
          body = FuzzEdits.splice(body, data);
        }
        StoredPages.checkDecoders(body);
      }
    }
  }

  /** MapDB's own words have no checksums, so this also feeds its reader nonsense. */
  private static void damageFiles(FuzzedDataProvider data) {
    NavigableMap<String, byte[]> whole = data.consumeBoolean() ? SAMPLE.killed : SAMPLE.closed;
    NavigableMap<String, byte[]> files = new TreeMap<>(whole);
    for (int left = data.consumeInt(1, 3); left > 0; left--) {
      String name = data.pickValue(FuzzSample.named("pages-", whole).keySet());
      int word = data.pickValue(USED_WORDS.computeIfAbsent(name, key -> used(whole.get(key))));
      files.put(name, FuzzEdits.damage(files.get(name), word + data.consumeInt(0, 7), data));
    }
    try (Store store = FuzzSample.openReadOnly(files)) {
      expectEqual(FuzzSample.contentsAfterRebuilding(store), SAMPLE.contents());
    }
  }

  private static int[] used(byte[] file) {
    byte[] zeros = new byte[Long.BYTES];
    return IntStream.iterate(0, at -> at + Long.BYTES <= file.length, at -> at + Long.BYTES)
        .filter(at -> !Arrays.equals(file, at, at + Long.BYTES, zeros, 0, Long.BYTES))
        .toArray();
  }

  private static void forgePage(FuzzedDataProvider data) {
    StoredPages.Stored page = data.pickValue(PAGES.all());
    byte[] body = FuzzEdits.splice(page.body(), data);
    // No page is empty, and MapDB cannot store so short a record.
    if (body.length > 0) {
      FORGERIES.check(PAGES.filesWith(page, body, SAMPLE.closed));
    }
  }
}
