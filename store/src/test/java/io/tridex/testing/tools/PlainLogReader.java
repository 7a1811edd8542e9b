package io.tridex.testing.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Reads an undamaged store as docs/format.md describes it, using none of Tridex's code. */
public final class PlainLogReader {
  /** A record, with keys and value in hexadecimal. Index keys are listed as name=key. */
  public record Stored(
      String key, String spelling, String value, Long expiry, List<String> indexKeys) {}

  public record Definition(
      String name, String keyType, String codec, Map<Long, String> indexNames) {}

  private record Logged(long address, int type, ByteBuffer body) {}

  // What was read. None of these can be changed.
  public final Map<Long, Definition> definitions;
  public final Map<String, Long> lastIds;
  public final long firstSegment;

  private final Map<Long, Definition> defined = new TreeMap<>();
  private final Map<String, Long> drawnIds = new HashMap<>();
  private final Map<Long, TreeMap<Long, Stored>> records = new HashMap<>();

  public PlainLogReader(Path directory) throws IOException {
    definitions = Collections.unmodifiableMap(defined);
    lastIds = Collections.unmodifiableMap(drawnIds);
    long first = 1;
    List<Logged> committed = committedEntries(directory);
    for (Logged entry : committed) {
      ByteBuffer body = entry.body.duplicate();
      switch (entry.type) {
        case 2 -> define(body);
        case 3 -> defined.remove(varint(body));
        case 6 -> first = varint(body);
        default -> {}
      }
    }
    firstSegment = first;
    committed.stream().filter(entry -> entry.address >>> 28 >= firstSegment).forEach(this::apply);
  }

  /** Returns a table's records in insertion order. */
  public List<Stored> records(String table) {
    long id =
        definitions.keySet().stream()
            .filter(key -> definitions.get(key).name.equals(table))
            .findFirst()
            .orElseThrow();
    return List.copyOf(records.getOrDefault(id, new TreeMap<>()).values());
  }

  private static List<Logged> committedEntries(Path directory) throws IOException {
    List<ByteBuffer> segments = new ArrayList<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file :
          files
              .filter(path -> path.getFileName().toString().matches("log-\\d{12}\\.tdx"))
              .sorted()
              .toList()) {
        segments.add(ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    List<Logged> committed = new ArrayList<>();
    List<Logged> pending = new ArrayList<>();
    for (int i = 0; i < segments.size(); i++) {
      ByteBuffer file = segments.get(i);
      assertThat(UTF_8.decode(file.slice(0, 8)).toString()).isEqualTo("TRIDEXLG");
      assertThat(List.of(file.getInt(8), file.getInt(12), file.getInt(36)))
          .containsExactly(1, 0, crc(file, 0, 36));
      long base = file.getLong(24) << 28;
      int end = i + 1 < segments.size() ? segments.get(i + 1).getInt(32) : file.limit();
      for (int at = 40; at + 21 <= end && file.get(at + 8) != 0; at += 21 + file.getInt(at + 4)) {
        int frameEnd = at + 21 + file.getInt(at + 4);
        long salt = file.getLong(16) ^ (base + at);
        assertThat(file.getInt(at))
            .isEqualTo(crc(file, at + 4, frameEnd) ^ (int) salt ^ (int) (salt >>> 32));
        int kind = file.get(at + 8);
        long dropFrom = kind == 1 ? 0 : kind == 2 ? file.getLong(at + 13) : Long.MAX_VALUE;
        pending.removeIf(entry -> entry.address >= dropFrom);
        for (file.position(at + 21); file.position() < frameEnd; ) {
          pending.add(entry(file, base));
        }
        if (kind == 1 || kind == 3) {
          committed.addAll(pending);
          pending.clear();
        }
      }
    }
    return committed;
  }

  private static Logged entry(ByteBuffer file, long base) {
    int start = file.position();
    Logged entry = new Logged(base + start, file.get(), ByteBuffer.wrap(bytes(file)));
    assertThat(crc(file, start, file.position())).isEqualTo(file.getInt());
    return entry;
  }

  private void define(ByteBuffer body) {
    long id = varint(body);
    Definition table = new Definition(string(body), string(body), string(body), new HashMap<>());
    for (long left = varint(body); left > 0; left--) {
      table.indexNames.put(varint(body), string(body));
      string(body);
      body.get();
      varint(body);
      LongStream.range(0, varint(body)).forEach(field -> string(body));
    }
    assertThat(body.hasRemaining()).isFalse();
    defined.put(id, table);
  }

  private void apply(Logged entry) {
    ByteBuffer body = entry.body;
    long id = varint(body);
    Definition table = definitions.get(id);
    if (table == null || Set.of(2, 3, 6).contains(entry.type)) {
      return;
    }
    TreeMap<Long, Stored> byPosition = records.computeIfAbsent(id, key -> new TreeMap<>());
    switch (entry.type) {
      case 1 -> byPosition.remove(signed(body));
      case 4 -> byPosition.clear();
      case 5 -> drawnIds.merge(table.name, varint(body), Math::max);
      case 7 -> {} // Only a writer needs the positions that were used.
      case 16, 17, 18, 19 -> byPosition.put(signed(body), stored(entry.type, body, table));
      default -> throw new AssertionError("type " + entry.type);
    }
  }

  private static Stored stored(int type, ByteBuffer body, Definition table) {
    Long expiry = (type & 1) == 0 ? null : signed(body);
    Stored stored =
        new Stored(
            hex(body), (type & 2) == 0 ? null : hex(body), hex(body), expiry, new ArrayList<>());
    while (body.hasRemaining()) {
      String index = table.indexNames.get(varint(body));
      String key = hex(body);
      if (index != null) {
        stored.indexKeys.add(index + "=" + key);
      }
    }
    return stored;
  }

  private static long varint(ByteBuffer in) {
    byte next = in.get();
    return next >= 0 ? next : (next & 0x7F) | (varint(in) << 7);
  }

  private static long signed(ByteBuffer in) {
    long zigzag = varint(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  private static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[(int) varint(in)];
    in.get(bytes);
    return bytes;
  }

  private static String string(ByteBuffer in) {
    return new String(bytes(in), UTF_8);
  }

  private static String hex(ByteBuffer in) {
    return HexFormat.of().formatHex(bytes(in));
  }

  private static int crc(ByteBuffer file, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(from, to - from));
    return (int) crc.getValue();
  }
}
