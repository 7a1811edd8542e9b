package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.MANIFEST;
import static io.tridex.fuzz.FuzzSample.OPTIONS;
import static io.tridex.fuzz.FuzzSample.TUNING;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Timeout.ThreadMode.SEPARATE_THREAD;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Report;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.StoredPages;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.record.Limits;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files whose checksums fit and whose contents cannot be, as the fuzz targets found them. */
@Timeout(value = 120, threadMode = SEPARATE_THREAD)
class ForgedFileTest {
  private static final FuzzSample SAMPLE = new FuzzSample();

  private final NavigableMap<String, byte[]> log = FuzzSample.named("log-", SAMPLE.killed);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a key longer than its entry, 10 01 64 32 6b",
    "a value of two gibibytes, 10 01 64 016b ffffffff07",
    "an index key past the end, 10 01 64 016b 0176 02 09 61",
    "index keys out of order, 10 01 64 016b 0176 020162 020161",
    "indexes out of order, 10 01 64 016b 0176 030161 020161",
    "an index key twice, 10 01 64 016b 0176 020161 020161",
    "a position out of reach, 10 01 feffffffffffffffff01 016b 0176",
    "a table id that wraps around, 04 8180808010",
    "a table name of two gibibytes, 02 09 ffffffff07",
    "a trim of the whole log, 06 64 09",
    "a place in a gap out of reach, 08 01 02 feffffffffffffffff01 00 01",
    "a label of 63 bits, 08 01 02 02 00 808080808080808040",
    "a place without its label, 08 01 02 02 00",
    "a stretch from label 0, 09 01 02 00 00 01",
    "a stretch without an order, 09 01 02 00 01 00",
    "a note longer than its entry, 0a 016e 05 61",
    "a hashed index that sums, 02 40 0174 03696e74 046c6f6e67 01 41 0169 03696e74 05 02 00 00"
  })
  void anImpossibleEntryIsRefusedAndSalvageLeavesOutOnlyThat(String fault, String entry) {
    Map<String, byte[]> files = new ForgedLog(log).commit(hex(entry)).files();

    assertThatThrownBy(() -> FuzzSample.openReadOnly(files), fault)
        .isInstanceOf(CorruptionException.class)
        .hasMessageContainingAll(log.lastKey(), "impossible contents", "salvage");
    assertThat(salvageOfEveryRecord(files)).singleElement().asString().contains("impossible");
  }

  @ParameterizedTest
  @CsvSource({"14", "18", "1c"})
  void aCompressedOrEncryptedRecordIsRefused(String type) {
    assertRefusedUntouched(new ForgedLog(log).commit(hex(type + "01 64 016b 0176")).files());
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void aSegmentOfCompressedOrEncryptedValuesIsRefused(int flags) {
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(log.lastEntry().getValue(), 36));
    byte[] sealed = FuzzEdits.seal(header.putInt(12, flags).array());
    log.put(log.lastKey(), ByteBuffer.wrap(log.lastEntry().getValue().clone()).put(sealed).array());

    assertRefusedUntouched(log);
    assertThatThrownBy(() -> salvageOfEveryRecord(log))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("compressed or encrypted", "use a newer Tridex");
  }

  private static void assertRefusedUntouched(Map<String, byte[]> files) {
    Disk disk = FuzzSample.disk(files);
    for (Options options : List.of(OPTIONS.readOnly(), OPTIONS)) {
      assertThatThrownBy(() -> Bridge.open(disk, options, TUNING))
          .isInstanceOf(StorageException.class)
          .hasMessageContainingAll("compressed or encrypted", "use a newer Tridex");
    }
    files.forEach((name, bytes) -> assertThat(disk.read(name)).as(name).isEqualTo(bytes));
  }

  @Test
  void salvageGoesOnPastABadEntryInAWholeFrame() {
    ForgedLog forged = new ForgedLog(log).commit(hex("04 01"));
    forged.frames.get(forged.frames.size() - 1).spoiler = bytes -> new byte[bytes.length];

    assertThat(salvageOfEveryRecord(forged.files()))
        .singleElement()
        .asString()
        .contains(log.lastKey(), "fails its checksum");
  }

  @Test
  void entriesInAFrameThatMustBeEmptyAreNotPassedOver() {
    ForgedLog forged = new ForgedLog(log).commit(hex("04 01"));
    forged.frames.get(forged.frames.size() - 1).kind = 3;

    assertThatThrownBy(() -> FuzzSample.openReadOnly(forged.files()))
        .isInstanceOf(CorruptionException.class)
        .hasMessageContaining("must be empty");
  }

  @Test
  void salvageReportsBillionsOfMissingSegmentsAsOneProblem() {
    log.put("log-009999999999.tdx", new byte[0]);

    assertThat(salvageOfEveryRecord(log))
        .filteredOn(problem -> problem.contains("missing"))
        .singleElement()
        .asString()
        .contains("to log-009999999998.tdx are missing");
  }

  @Test
  void salvageGoesByTheNameOfASegmentWhoseNumberCannotBe() {
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(log.lastEntry().getValue(), 36));
    byte[] sealed = FuzzEdits.seal(header.putLong(24, Long.MAX_VALUE).array());
    log.put(log.lastKey(), ByteBuffer.wrap(log.lastEntry().getValue().clone()).put(sealed).array());

    assertThat(salvageOfEveryRecord(log)).singleElement().asString().contains("header is damaged");
  }

  @Test
  void theLongestIndexKeyIsAPossibleOne() {
    SortedIndex<byte[], byte[]> whole = Index.sorted("whole", KeyType.BYTES, (byte[] key) -> key);
    Disk disk = FuzzSample.disk(Map.of());
    try (Store store = Bridge.open(disk, OPTIONS, TUNING)) {
      store.table("long", KeyType.INT, Codec.BYTES, whole).put(7, new byte[Limits.INDEX_KEY]);
    }

    try (Store store = FuzzSample.openReadOnly(FuzzSample.named("log-", FuzzSample.files(disk)))) {
      assertThat(store.rawTable("long").sortedBy("whole").keys()).containsExactly(7);
    }
  }

  /** Each body is impossible as any kind of page: it claims gibibytes, or it ends too soon. */
  @ParameterizedTest
  @CsvSource({"ffffffff07 ffffffff07", "04 04"})
  void anImpossiblePageIsRebuiltFromTheLog(String body) {
    StoredPages pages = new StoredPages(FuzzSample.disk(SAMPLE.closed));
    for (int i = 0; i < pages.all().size(); i += 4) {
      Map<String, byte[]> files = pages.filesWith(pages.all().get(i), hex(body), SAMPLE.closed);
      try (Store store = FuzzSample.openReadOnly(files)) {
        assertThat(FuzzSample.contentsAfterRebuilding(store)).isEqualTo(SAMPLE.contents());
      }
    }
  }

  @Test
  void verifyEndsWhenTheManifestClaimsTrillionsOfRecords() {
    byte[] manifest = SAMPLE.closed.get(MANIFEST);
    long size;
    try (Store store = FuzzSample.openReadOnly(SAMPLE.closed)) {
      size = store.rawTable("notes").size();
    }
    int claims = 0;
    // One of the bytes that equal the table's size is the size of its position map.
    for (int at = 0; at < manifest.length - Integer.BYTES; at++) {
      if (manifest[at] == size) {
        ByteWriter out = new ByteWriter(0);
        out.raw(manifest, 0, at);
        out.varint(1L << 40);
        out.raw(manifest, at + 1, manifest.length - Integer.BYTES - at - 1);
        Map<String, byte[]> files = new TreeMap<>(SAMPLE.closed);
        files.put(MANIFEST, out.seal());
        claims += refutesSize(files) ? 1 : 0;
      }
    }
    assertThat(claims).isOne();
  }

  @Test
  void salvageTakesNoHashedIndexThatSumsFromTheManifest() {
    byte[] manifest = SAMPLE.closed.get(MANIFEST);
    byte[] forged = Arrays.copyOf(manifest, manifest.length - Integer.BYTES);
    String summing = "\5words\6string\4";
    forged[new String(forged, ISO_8859_1).indexOf(summing) + summing.length() - 1] = 5;
    Map<String, byte[]> files = new TreeMap<>(SAMPLE.closed);
    files.put(MANIFEST, FuzzEdits.seal(forged));

    Disk target = FuzzSample.disk(Map.of());
    Bridge.salvage(FuzzSample.disk(files), target, TUNING);
    try (Store store = Bridge.open(target, OPTIONS.readOnly(), TUNING)) {
      assertThat(store.verify().problems()).isEmpty();
      assertThat(FuzzSample.contents(store)).isEqualTo(SAMPLE.contents());
    }
  }

  private static boolean refutesSize(Map<String, byte[]> files) {
    try (Store store = Forgeries.unlessImpossible(() -> FuzzSample.openReadOnly(files))) {
      return store != null && store.stats().records() >= 1L << 40 && !store.verify().ok();
    }
  }

  private static List<String> salvageOfEveryRecord(Map<String, byte[]> files) {
    Disk target = FuzzSample.disk(Map.of());
    Report report = Bridge.salvage(FuzzSample.disk(files), target, TUNING);
    try (Store store = Bridge.open(target, OPTIONS.readOnly(), TUNING)) {
      assertThat(FuzzSample.contents(store)).isEqualTo(SAMPLE.contents());
    }
    return report.problems();
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }
}
