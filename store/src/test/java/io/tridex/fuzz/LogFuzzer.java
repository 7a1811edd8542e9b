package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.OPTIONS;
import static io.tridex.fuzz.FuzzSample.TUNING;
import static io.tridex.fuzz.FuzzSample.expect;
import static io.tridex.fuzz.FuzzSample.expectEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import io.tridex.Bridge;
import io.tridex.IndexInfo;
import io.tridex.RawTable;
import io.tridex.Report;
import io.tridex.Store;
import io.tridex.View;
import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.testing.tools.PlainLogReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Opens and salvages logs that are damaged, and logs whose checksums fit any nonsense. */
public final class LogFuzzer {
  private static final FuzzSample SAMPLE = new FuzzSample();
  private static final NavigableMap<String, byte[]> LOG = FuzzSample.named("log-", SAMPLE.killed);
  private static final List<ForgedLog.Frame> FRAMES = new ForgedLog(LOG).frames;

  private LogFuzzer() {}

  public static void fuzzerTestOneInput(FuzzedDataProvider data) {
    switch (data.consumeInt(0, 7)) {
      case 0, 1 -> openDamaged(damaged(data), data.consumeBoolean());
      case 2 -> salvageDamaged(damaged(data));
      case 3 -> salvage(forged(data), FuzzSample.disk(Map.of()));
      case 4 -> openAndSalvage(data.consumeBoolean() ? forgedHeader(data) : spoiledFrame(data));
      default -> openForged(forged(data));
    }
  }

  private static NavigableMap<String, byte[]> damaged(FuzzedDataProvider data) {
    NavigableMap<String, byte[]> files = new TreeMap<>(data.consumeBoolean() ? SAMPLE.killed : LOG);
    for (int left = data.consumeInt(1, 4); left > 0; left--) {
      String name = data.pickValue(LOG.keySet());
      byte[] bytes = files.getOrDefault(name, new byte[0]);
      if (data.consumeInt(0, 15) == 15) {
        files.remove(name);
      } else {
        files.put(name, FuzzEdits.damage(bytes, data.consumeInt(0, bytes.length), data));
      }
    }
    files.putIfAbsent(LOG.firstKey(), new byte[0]); // Without any segment it would be a new store.
    return files;
  }

  /** The store is as after some commit, no earlier than the last one before the damage. */
  private static void openDamaged(NavigableMap<String, byte[]> files, boolean writable) {
    try (Store store =
        Bridge.open(FuzzSample.disk(files), writable ? OPTIONS : OPTIONS.readOnly(), TUNING)) {
      long commit = store.stats().lastCommit();
      expect(commit >= lastUndamagedCommit(files), "commits before the damage are lost");
      Map.Entry<Long, List<String>> then = SAMPLE.history.floorEntry(commit);
      expectEqual(FuzzSample.contents(store), then == null ? List.of() : then.getValue());
    } catch (CorruptionException e) {
      expect(e.file().contains("log-"), "the error names no segment: " + e);
      expect(
          !LOG.keySet().stream().allMatch(name -> Arrays.equals(LOG.get(name), files.get(name))),
          "an undamaged log was refused: " + e);
    }
  }

  private static long lastUndamagedCommit(Map<String, byte[]> files) {
    long commit = 0;
    for (ForgedLog.Frame frame : FRAMES) {
      byte[] bytes = files.getOrDefault(frame.file, new byte[0]);
      int changed = Arrays.mismatch(bytes, LOG.get(frame.file));
      if (changed >= 0 && changed < frame.end) {
        break;
      }
      commit = frame.kind == 1 || frame.kind == 3 ? frame.number : commit;
    }
    return commit;
  }

  /** Salvage invents no record, and reports no problem only if it has the state of some commit. */
  private static void salvageDamaged(NavigableMap<String, byte[]> files) {
    Disk target = FuzzSample.disk(Map.of());
    Report report = salvage(files, target);
    try (Store store = Bridge.open(target, OPTIONS.readOnly(), TUNING)) {
      for (String name : store.tableNames()) {
        for (String value : FuzzSample.values(store.rawTable(name).inserted())) {
          expect(SAMPLE.values.contains(value), "nobody put " + value);
        }
      }
      if (report.ok() && !store.tableNames().isEmpty()) {
        List<String> contents = FuzzSample.contents(store);
        expect(SAMPLE.history.containsValue(contents), "an unreported loss leaves " + contents);
      }
    }
  }

  /** Whatever the log holds, salvage ends, and makes a store in which verify finds nothing. */
  static Report salvage(Map<String, byte[]> files, Disk target) {
    Report report = Bridge.salvage(FuzzSample.disk(files), target, TUNING);
    try (Store store = Bridge.open(target, OPTIONS.readOnly(), TUNING)) {
      expectEqual(store.verify().problems(), List.of());
    }
    return report;
  }

  private static NavigableMap<String, byte[]> forged(FuzzedDataProvider data) {
    ForgedLog log = new ForgedLog(LOG);
    List<ForgedLog.Frame> filled =
        log.frames.stream().filter(frame -> !frame.entries.isEmpty()).toList();
    for (int left = data.consumeInt(1, 4); left > 0; left--) {
      List<byte[]> entries = data.pickValue(filled).entries;
      int index = data.consumeInt(0, entries.size() - 1);
      ForgedLog.Frame frame = data.pickValue(log.frames);
      switch (data.consumeInt(0, 11)) {
        case 0 -> frame.entries.add(FuzzEdits.splice(entries.get(index), data));
        case 1 -> frame.entries.add(data.consumeBytes(data.consumeInt(1, 24)));
        case 2 -> frame.kind = data.consumeInt(1, 5);
        case 3 -> frame.number += FuzzEdits.number(data);
        case 4, 5 -> entries.add(ForgedOrders.entry(bound -> data.consumeInt(0, bound - 1)));
        default -> entries.set(index, FuzzEdits.splice(entries.get(index), data));
      }
    }
    return log.files();
  }

  /** The store refuses the log, or has in every order what an independent reader finds in it. */
  static void openForged(NavigableMap<String, byte[]> files) {
    Store store;
    try {
      store = FuzzSample.openReadOnly(files);
    } catch (CorruptionException | StorageException e) {
      expectClear(e);
      return;
    }
    try (store) {
      PlainLogReader plain = new PlainLogReader(FuzzSample.disk(files));
      expectEqual(
          store.tableNames(),
          plain.definitions.values().stream().map(table -> table.name()).sorted().toList());
      for (String name : store.tableNames()) {
        compare(store, name, plain);
      }
      store.verify(); // It may well find two records with one key, but must not throw.
    }
  }

  private static void compare(Store store, String name, PlainLogReader plain) {
    RawTable table;
    try {
      table = store.rawTable(name);
      table.indexes().forEach(IndexInfo::keyType);
    } catch (IllegalArgumentException unknownKeyType) {
      return;
    }
    if (plain.hasSoundPlaces(name)) {
      expectEqual(FuzzSample.values(table.inserted()), values(live(plain.records(name))));
    } else {
      ForgedOrders.expectFinding(store, table);
    }
    for (IndexInfo index : table.indexes()) {
      if (index.sorted()) {
        View<Object, byte[]> view = table.sortedBy(index.name());
        List<PlainLogReader.Stored> rows =
            inOrder(live(plain.recordsByPosition(name)), index.name());
        expectEqual(FuzzSample.values(view), values(rows));
        BigInteger sum =
            rows.stream()
                .map(row -> BigInteger.valueOf(row.weights().getOrDefault(index.name(), 0L)))
                .reduce(BigInteger.ZERO, BigInteger::add);
        if (index.summing() && sum.bitLength() < Long.SIZE) {
          expectEqual(view.sum(), sum.longValue());
        }
      }
    }
  }

  private static List<PlainLogReader.Stored> live(List<PlainLogReader.Stored> rows) {
    long now = OPTIONS.clock().millis();
    return rows.stream().filter(row -> row.expiry() == null || row.expiry() > now).toList();
  }

  private static List<PlainLogReader.Stored> inOrder(
      List<PlainLogReader.Stored> rows, String index) {
    return rows.stream()
        .flatMap(row -> row.indexKeys().stream().map(key -> Map.entry(key, row)))
        .filter(entry -> entry.getKey().substring(0, entry.getKey().lastIndexOf('=')).equals(index))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  private static List<String> values(List<PlainLogReader.Stored> rows) {
    return rows.stream()
        .map(row -> new String(HexFormat.of().parseHex(row.value()), ISO_8859_1))
        .toList();
  }

  /** A segment's header gives another format, seed, number or end of the segment before. */
  private static Map<String, byte[]> forgedHeader(FuzzedDataProvider data) {
    NavigableMap<String, byte[]> files = new TreeMap<>(LOG);
    String name = data.pickValue(LOG.keySet());
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(LOG.get(name), 36));
    long number = FuzzEdits.number(data);
    switch (data.consumeInt(0, 3)) {
      case 0 -> header.putLong(data.pickValue(new int[] {8, 16}), number);
      case 1 -> header.putLong(24, number);
      case 2 -> header.putInt(32, (int) number);
      default -> header.putInt(32, header.getInt(32) - (int) number);
    }
    byte[] sealed = FuzzEdits.seal(header.array());
    files.put(name, ByteBuffer.wrap(LOG.get(name).clone()).put(sealed).array());
    return files;
  }

  /** A frame passes its checksum, and the entries in it may not. */
  private static Map<String, byte[]> spoiledFrame(FuzzedDataProvider data) {
    ForgedLog log = new ForgedLog(LOG);
    data.pickValue(log.frames).spoiler = bytes -> FuzzEdits.splice(bytes, data);
    return log.files();
  }

  private static void openAndSalvage(Map<String, byte[]> files) {
    try {
      salvage(files, FuzzSample.disk(Map.of()));
      try (Store store = FuzzSample.openReadOnly(files)) {
        store.verify();
      }
    } catch (CorruptionException | StorageException e) {
      expectClear(e);
    }
  }

  private static void expectClear(RuntimeException e) {
    boolean clear =
        e instanceof CorruptionException damage
            ? damage.file().contains("log-")
            : e.getMessage().contains("use a newer Tridex");
    if (!clear) {
      throw e;
    }
  }
}
