package io.tridex.testing.tools;

import static io.tridex.testing.tools.PlainSegments.bytes;
import static io.tridex.testing.tools.PlainSegments.signed;
import static io.tridex.testing.tools.PlainSegments.varint;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.PlainSegments.Logged;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Reads an undamaged store as docs/format.md describes it. Of Tridex's code it uses only what
 * fetches a file.
 */
public final class PlainLogReader {
  /**
   * A record, with keys and value in hexadecimal. Index keys are listed as name=key, and weights by
   * the name of their index.
   */
  public record Stored(
      String key,
      String spelling,
      String value,
      Long expiry,
      List<String> indexKeys,
      Map<String, Long> weights) {}

  /**
   * A table.
   *
   * @param summed the field of each summing index, by its id
   * @param format the oldest that has all it uses
   */
  public record Definition(
      String name,
      String keyType,
      String codec,
      Map<Long, String> indexNames,
      Map<Long, String> summed,
      int format) {}

  // What was read. None of these can be changed.
  public final Map<Long, Definition> definitions;
  public final Map<String, Long> lastIds;
  public final Map<String, String> notes;
  public final long firstSegment;

  /** The format of each segment, the oldest first. */
  public final List<Integer> formats;

  private final PlainSegments log;
  private final Map<Long, Definition> defined = new TreeMap<>();
  private final Map<String, Long> drawnIds = new HashMap<>();
  private final Map<String, String> noted = new TreeMap<>();
  private final Map<Long, NavigableMap<Long, Stored>> records = new HashMap<>();
  private final Map<Long, PlainOrder> orders = new HashMap<>();

  public PlainLogReader(Path directory) {
    this(new FileDisk(directory));
  }

  public PlainLogReader(Disk directory) {
    NavigableMap<Long, ByteBuffer> files = new TreeMap<>();
    for (String name : directory.list()) {
      if (name.matches("log-\\d{12}\\.tdx")) {
        files.put(Long.parseLong(name.substring(4, 16)), ByteBuffer.wrap(directory.read(name)));
      }
    }
    log = new PlainSegments(files);
    formats = List.copyOf(log.formats);
    definitions = Collections.unmodifiableMap(defined);
    lastIds = Collections.unmodifiableMap(drawnIds);
    notes = Collections.unmodifiableMap(noted);
    long first = 1;
    for (Logged entry : log.committed) {
      ByteBuffer body = entry.body().duplicate();
      switch (entry.type()) {
        case 2 -> defined.put(varint(body), definition(body));
        case 3 -> defined.remove(varint(body));
        case 6 -> first = varint(body);
        default -> {}
      }
    }
    firstSegment = first;
    log.committed.stream()
        .filter(entry -> entry.address() >>> 28 >= firstSegment)
        .forEach(entry -> apply(entry.type(), entry.body().duplicate()));
  }

  /** Returns a table's records in insertion order. */
  public List<Stored> records(String table) {
    Map<Long, Stored> stored = stored(id(table));
    return order(id(table)).sorted(stored.keySet()).stream().map(stored::get).toList();
  }

  /** Returns a table's records in the order that breaks the ties of an index. */
  public List<Stored> recordsByPosition(String table) {
    return List.copyOf(stored(id(table)).values());
  }

  /** Returns whether a table's places and stretches keep the rules, and so give it an order. */
  public boolean hasSoundPlaces(String table) {
    return order(id(table)).isSound(stored(id(table)).keySet());
  }

  /** Returns how many entries gave one of a table's stretches another order. */
  public int renumbered(String table) {
    return order(id(table)).renumbered;
  }

  /** Checks that formats never fall, and that no entry is too new for its segment. */
  public void assertFormatsFit() {
    assertThat(formats).isSorted();
    assertThat(log.written)
        .as("entries, committed or not, that are newer than their segment")
        .noneMatch(entry -> formatOf(entry) > entry.format());
  }

  private static int formatOf(Logged entry) {
    if (entry.type() != 2) {
      return Set.of(8, 9, 10).contains(entry.type()) ? 2 : 1;
    }
    ByteBuffer body = entry.body().duplicate();
    varint(body);
    return definition(body).format;
  }

  private long id(String table) {
    return definitions.keySet().stream()
        .filter(key -> definitions.get(key).name.equals(table))
        .findFirst()
        .orElseThrow();
  }

  private NavigableMap<Long, Stored> stored(long table) {
    return records.computeIfAbsent(table, key -> new TreeMap<>());
  }

  private PlainOrder order(long table) {
    return orders.computeIfAbsent(table, key -> new PlainOrder());
  }

  private static Definition definition(ByteBuffer body) {
    String name = string(body);
    String keyType = string(body);
    String codec = string(body);
    Map<Long, String> indexNames = new HashMap<>();
    Map<Long, String> summed = new HashMap<>();
    boolean enums = keyType.contains("enum");
    for (long left = varint(body); left > 0; left--) {
      long id = varint(body);
      indexNames.put(id, string(body));
      enums |= string(body).contains("enum");
      int flags = body.get();
      signed(body);
      LongStream.range(0, varint(body)).forEach(field -> string(body));
      if ((flags & 4) != 0) {
        summed.put(id, string(body));
      }
    }
    assertThat(body.hasRemaining()).isFalse();
    return new Definition(
        name, keyType, codec, indexNames, summed, enums || !summed.isEmpty() ? 2 : 1);
  }

  private void apply(int type, ByteBuffer body) {
    if (type == 10) {
      noted.put(string(body), string(body));
      noted.values().remove("");
      return;
    }
    long id = varint(body);
    Definition table = definitions.get(id);
    if (table == null || Set.of(2, 3, 6).contains(type)) {
      return;
    }
    switch (type) {
      case 1 -> {
        long position = signed(body);
        stored(id).remove(position);
        order(id).remove(position);
      }
      case 4 -> {
        records.remove(id);
        orders.remove(id);
      }
      case 5 -> drawnIds.merge(table.name, varint(body), Math::max);
      case 7 -> {} // Only a writer needs the positions that were used.
      case 8 -> order(id).readPlace(body);
      case 9 -> order(id).readStretch(body);
      case 16, 17, 18, 19 -> stored(id).put(signed(body), record(type, body, table));
      default -> throw new AssertionError("type " + type);
    }
  }

  private static Stored record(int type, ByteBuffer body, Definition table) {
    Long expiry = (type & 1) == 0 ? null : signed(body);
    Stored stored =
        new Stored(
            hex(bytes(body)),
            (type & 2) == 0 ? null : hex(bytes(body)),
            hex(bytes(body)),
            expiry,
            new ArrayList<>(),
            new HashMap<>());
    while (body.hasRemaining()) {
      long id = varint(body);
      byte[] key = bytes(body);
      if (table.indexNames.containsKey(id)) {
        stored.indexKeys.add(table.indexNames.get(id) + "=" + hex(key));
      } else if (table.summed.containsKey(id - 1)) {
        long weight = key.length == 0 ? 0 : new BigInteger(key).longValue();
        stored.weights.putIfAbsent(table.indexNames.get(id - 1), weight);
      }
    }
    return stored;
  }

  private static String string(ByteBuffer in) {
    return new String(bytes(in), UTF_8);
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
