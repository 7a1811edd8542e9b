package io.tridex.cli.internal.load;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.Location;
import io.tridex.cli.internal.access.RefusedRow;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.access.Write;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mapdb.DB;
import org.mapdb.DBException;
import org.mapdb.DBMaker;

/** Copies one map of a MapDB 3 file into a table. */
public final class MapDbImport {
  private static final String TYPE = "#type";

  private final Terminal terminal;
  private final Path file;
  private final Batching batching;

  public MapDbImport(Terminal terminal, Path file, Batching batching) {
    this.terminal = terminal;
    this.file = file;
    this.batching = batching;
  }

  /** Copies the entries. The file is not changed. */
  public void run(String map, Location location, String table) throws IOException {
    batching.check();
    if (Files.size(file) == 0 || Files.isDirectory(file)) {
      throw new Failure(file + " is not a MapDB 3 file");
    }
    try (FileChannel lock = FileChannel.open(file);
        DB db = openUnlessInUse(lock)) {
      // The catalog is plain text. It is judged first, since opening a map already reads entries.
      Map<String, String> catalog = reading(db::nameCatalogLoad);
      boolean sorted = isTreeMap(catalog, map);
      KeyType<Object> keyType = MapDbTypes.keyType(catalog.get(map + "#keySerializer"));
      Codec<Object> codec = MapDbTypes.codec(catalog.get(map + "#valueSerializer"));
      Map<?, ?> entries = reading(() -> sorted ? db.treeMap(map).open() : db.hashMap(map).open());
      TableChange change =
          TableChange.of(table, keyType, codec.name())
              .withIndexes(
                  List.of(), sorted ? List.of(IndexDefinition.keyOrder(keyType)) : List.of());
      long copied;
      try (Progress progress = new Progress(terminal, "Importing", -1, " entries", 1);
          Tables tables = location.create()) {
        MapRows rows = new MapRows(entries, keyType, codec, progress);
        copied = batching.store(tables, change, rows, Write.IfTaken.FAIL).rows();
      }
      remark(catalog, map);
      terminal.say(
          "Imported %s into %s, with %s keys and %s values."
              .formatted(
                  Visible.count(copied, "record"), Visible.quote(table), keyType, codec.name()));
    }
  }

  /** MapDB's writers lock the file, but its read-only opening does not look. */
  private DB openUnlessInUse(FileChannel channel) throws IOException {
    Failure inUse = new Failure(file + " is open in another program; close that first");
    try {
      if (channel.tryLock(0, Long.MAX_VALUE, true) == null) {
        throw inUse;
      }
    } catch (OverlappingFileLockException e) {
      throw inUse;
    }
    return reading(this::open);
  }

  private DB open() {
    try {
      return DBMaker.fileDB(file.toFile()).readOnly().make();
    } catch (DBException.WrongConfiguration e) {
      // A file that was written with checksums opens only if they are asked for.
      return DBMaker.fileDB(file.toFile()).readOnly().checksumStoreEnable().make();
    }
  }

  private boolean isTreeMap(Map<String, String> catalog, String map) {
    List<String> maps =
        catalog.entrySet().stream()
            .filter(entry -> entry.getKey().endsWith(TYPE))
            .filter(entry -> List.of("HashMap", "TreeMap").contains(entry.getValue()))
            .map(entry -> entry.getKey().substring(0, entry.getKey().length() - TYPE.length()))
            .toList();
    if (!maps.contains(map)) {
      throw new Failure(
          "%s has no hash map or tree map %s; choose from: %s"
              .formatted(file, Visible.quote(map), Visible.list(maps)));
    }
    return "TreeMap".equals(catalog.get(map + TYPE));
  }

  /** The entries of the map, as rows that have no line. */
  private final class MapRows implements Batching.Rows {
    private final Map<?, ?> entries;
    private final KeyType<Object> keyType;
    private final Codec<Object> codec;
    private final Progress progress;

    MapRows(Map<?, ?> entries, KeyType<Object> keyType, Codec<Object> codec, Progress progress) {
      this.entries = entries;
      this.keyType = keyType;
      this.codec = codec;
      this.progress = progress;
    }

    @Override
    public void forEach(Consumer<Plan.Row> action) {
      Iterator<? extends Map.Entry<?, ?>> rest = reading(() -> entries.entrySet().iterator());
      for (long read = 1; reading(rest::hasNext); read++) {
        Map.Entry<?, ?> entry = reading(rest::next);
        Object key = MapDbTypes.key(reading(entry::getKey));
        action.accept(new Plan.Row(0, key, codec.encode(reading(entry::getValue))));
        progress.moveTo(read);
      }
    }

    @Override
    public Failure blame(long place, RefusedRow refusal) {
      Iterator<? extends Map.Entry<?, ?>> rest = reading(() -> entries.entrySet().iterator());
      for (long passed = 0; passed < place; passed++) {
        reading(rest::next);
      }
      Object key = reading(() -> rest.next().getKey());
      String named = "The key " + Visible.quote(KeyText.format(keyType, MapDbTypes.key(key)));
      return new Failure(
          refusal.keyTaken()
              ? named + " is in the table already, or twice in the map as a key of type " + keyType
              : named + ": " + refusal.getMessage());
    }
  }

  private void remark(Map<String, String> catalog, String map) {
    for (String event : List.of("Create", "Update", "Get")) {
      if (!catalog.getOrDefault(map + "#expire" + event + "TTL", "0").equals("0")) {
        terminal.say("Note: The map's entries expire; the copies do not.");
        break;
      }
    }
    if (Files.exists(Path.of(file + ".wal.0"))) {
      terminal.say(
          "Note: " + file + ".wal.0 was not read; changes that only it holds are missing.");
    }
  }

  /** MapDB has no checksums on its records, so damage shows as any exception at all. */
  @SuppressWarnings("AssertionFailureIgnored")
  private <R> R reading(Supplier<R> step) {
    try {
      return step.get();
    } catch (Exception | AssertionError e) {
      throw new Failure(
          "Cannot read %s; it is not a MapDB 3 file, is damaged or was not closed (%s)"
              .formatted(file, e.getMessage() == null ? e : e.getMessage()));
    }
  }
}
