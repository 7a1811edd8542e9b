package io.tridex.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Crowd;
import io.tridex.testing.workload.Notes;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * The files that the fuzz targets spoil, and what they hold. The store has tiny pages, every kind
 * of frame, entry and page, a compacted log of several segments, and the same bytes in every run.
 */
final class FuzzSample {
  static final String MANIFEST = "checkpoint.tdx";
  static final Options OPTIONS = Options.defaults().clock(new ManualClock());

  /** Checks pages only as they are read, and does no upkeep unless it is told to. */
  static final Tuning TUNING =
      Tunings.with(
          Tuning.tiny(false, 1),
          Map.of("slackBytes", 1 << 20, "tailBytes", 1L << 20, "maxCacheBytes", 1L << 20));

  private static final SortedIndex<String, String> WORDS =
      Index.sortedEach("words", KeyType.STRING, (String value) -> List.of(value.split(" ")))
          .summing(value -> value.hashCode() % 1000);
  private static final HashIndex<String, Integer> LENGTH =
      Index.hashed("length", KeyType.INT, String::length);
  private static final SortedIndex<String, String> WHOLE =
      Index.<String, String>sorted("whole", KeyType.STRING, value -> value).unique();

  /** The files after the last commit, of which the checkpoint lacks some. */
  final NavigableMap<String, byte[]> killed;

  /** The files after closing, when there is nothing to replay. */
  final NavigableMap<String, byte[]> closed;

  /** The contents, by the number of the commit from which on the store had them. */
  final NavigableMap<Long, List<String>> history = new TreeMap<>();

  /** Every value that was put, also if its transaction removed it again. */
  final Set<String> values = new HashSet<>();

  FuzzSample() {
    Disk disk = disk(Map.of());
    try (Store store = Bridge.open(disk, OPTIONS, TUNING)) {
      write(store, 0, 14);
      store.compact();
    }
    try (Store store = Bridge.open(disk, OPTIONS, TUNING)) {
      Table<byte[], String> brief = store.table("brief", KeyType.BYTES, Codec.STRING);
      commit(store, () -> {});
      commit(store, () -> brief.put(key(1), "cleared"));
      commit(store, brief::clear);
      commit(store, () -> store.dropTable("brief"));
      write(store, 9, 17);
      killed = files(disk);
    }
    closed = files(disk);
  }

  private void write(Store store, int from, int to) {
    Table<byte[], String> notes = store.table("notes", KeyType.BYTES, Codec.STRING, WORDS, LENGTH);
    Table<String, String> names =
        store.table("names", KeyType.STRING_IGNORE_CASE, Codec.STRING, WHOLE);
    commit(store, () -> {});
    for (int i = from; i < to; i++) {
      byte[] key = key(i);
      String value = "w" + i % 3 + " a-word-with-a-tail-" + (i + from);
      Duration life = Duration.ofHours(to - i);
      commit(store, i % 4 == 0 ? () -> notes.put(key, value, life) : () -> notes.put(key, value));
    }
    List<byte[]> crowd = List.of(key(from + 1), key(from + 3), key(from + 4), key(from + 5));
    commit(store, () -> Crowd.into(notes, key(from / 3), crowd, 9));
    commit(store, () -> notes.moveBefore(key(from + 6), key(0)));
    commit(store, () -> Notes.set(store, "written", "up to " + to));
    commit(store, () -> notes.moveToFront(key(from + 2)));
    commit(store, () -> notes.remove(key(from + 1)));
    commit(
        store,
        () -> {
          for (int i = 0; i < 8; i++) {
            names.put("Name" + i, noted("value " + names.nextId()));
          }
          try {
            store.transaction(
                () -> {
                  for (int i = 0; i < 8; i++) {
                    names.put("Undone" + i, noted("a savepoint undoes " + i));
                  }
                  throw new IllegalStateException();
                });
          } catch (IllegalStateException undone) {
            names.remove("name3");
          }
        });
    commit(store, () -> notes.put(key(0), "last of " + to));
  }

  private void commit(Store store, Runnable work) {
    store.transaction(work);
    history.put(store.stats().lastCommit(), contents(store));
    store.tableNames().forEach(name -> values.addAll(values(store.rawTable(name).inserted())));
  }

  private String noted(String value) {
    values.add(value);
    return value;
  }

  private static byte[] key(int number) {
    return ("k" + number).getBytes(ISO_8859_1);
  }

  /** Returns what the store holds after its last commit. */
  List<String> contents() {
    return history.lastEntry().getValue();
  }

  /** Describes a store that has the sample's definitions, through each of its indexes. */
  static List<String> contents(Store store) {
    List<String> lines = new ArrayList<>();
    for (String name : store.tableNames()) {
      RawTable table = store.rawTable(name);
      lines.add(name + " has " + table.size());
      for (Object key : table.inserted().keys()) {
        lines.add(table.keyType().format(key) + "=" + text(table.get(key)) + table.expiresAt(key));
      }
      for (IndexInfo index : table.indexes()) {
        if (index.sorted()) {
          View<Object, byte[]> view = table.sortedBy(index.name());
          lines.add(index.name() + values(view) + (index.summing() ? view.skip(3).sum() : ""));
        } else {
          for (int length : new int[] {10, 23, 24}) {
            lines.add(length + ":" + values(table.hashedBy(index.name()).equalTo(length)));
          }
        }
      }
    }
    return lines;
  }

  /** As {@link #contents(Store)}, trying once more where an error says that this will help. */
  static List<String> contentsAfterRebuilding(Store store) {
    try {
      return contents(store);
    } catch (CorruptionException e) {
      expect(e.getMessage().contains("try again"), "an error that no rebuilding cures: " + e);
      return contents(store);
    }
  }

  static List<String> values(View<Object, byte[]> view) {
    return view.values().stream().map(FuzzSample::text).toList();
  }

  private static String text(byte[] value) {
    return value == null ? "nothing" : new String(value, ISO_8859_1);
  }

  /** Returns a directory on the heap that has these files, and keeps them when a store closes. */
  static Disk disk(Map<String, byte[]> files) {
    Disk disk = new MemoryDisk();
    files.forEach(
        (name, bytes) -> {
          try (OutputFile file = disk.open(name)) {
            file.write(0, bytes, 0, bytes.length);
          }
        });
    return (Disk)
        Proxy.newProxyInstance(
            Disk.class.getClassLoader(),
            new Class<?>[] {Disk.class},
            (proxy, method, arguments) -> {
              try {
                // Unlocking a MemoryDisk empties it, so an empty one is locked instead.
                boolean locks = method.getName().equals("lock");
                return method.invoke(locks ? new MemoryDisk() : disk, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  static Store openReadOnly(Map<String, byte[]> files) {
    return Bridge.open(disk(files), OPTIONS.readOnly(), TUNING);
  }

  static NavigableMap<String, byte[]> files(Disk disk) {
    NavigableMap<String, byte[]> files = new TreeMap<>();
    disk.list().forEach(name -> files.put(name, disk.read(name)));
    return files;
  }

  static NavigableMap<String, byte[]> named(String prefix, NavigableMap<String, byte[]> files) {
    var named = new TreeMap<>(files.subMap(prefix, true, prefix + "~", false));
    named.keySet().removeIf(name -> name.endsWith(Disk.TEMPORARY));
    return named;
  }

  // AssertJ would take most of a short run to load and instrument.

  static void expect(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  static void expectEqual(Object actual, Object expected) {
    if (!Objects.equals(actual, expected)) {
      throw new AssertionError("expected " + expected + "\nbut got  " + actual);
    }
  }
}
