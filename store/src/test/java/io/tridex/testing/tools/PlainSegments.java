package io.tridex.testing.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.zip.CRC32C;

/** The segments and frames of a log, for {@link PlainLogReader}. */
final class PlainSegments {
  /** An entry, with the format of its segment. */
  record Logged(long address, int format, int type, ByteBuffer body) {}

  final List<Integer> formats = new ArrayList<>();
  final List<Logged> committed = new ArrayList<>();

  /** With those that were rolled back, or whose transaction never ended. */
  final List<Logged> written = new ArrayList<>();

  private final List<Logged> pending = new ArrayList<>();

  /** Takes the files by their numbers. */
  PlainSegments(NavigableMap<Long, ByteBuffer> files) {
    long first = files.lastKey();
    while (files.containsKey(first - 1)) {
      first--;
    }
    files.tailMap(first).forEach((number, file) -> read(file, files.get(number + 1)));
  }

  private void read(ByteBuffer file, ByteBuffer next) {
    assertThat(UTF_8.decode(file.slice(0, 8)).toString()).isEqualTo("TRIDEXLG");
    assertThat(file.getInt(8)).isIn(1, 2);
    assertThat(List.of(file.getInt(12), file.getInt(36))).containsExactly(0, crc(file, 0, 36));
    formats.add(file.getInt(8));
    int end = next == null ? file.limit() : next.getInt(32);
    int at = 40;
    for (; isFrame(file, at, end); at = file.position()) {
      int kind = file.get(at + 8);
      long dropFrom = kind == 1 ? 0 : kind == 2 ? file.getLong(at + 13) : Long.MAX_VALUE;
      pending.removeIf(entry -> entry.address >= dropFrom);
      for (file.position(at + 21); file.position() < at + 21 + file.getInt(at + 4); ) {
        Logged entry = entry(file);
        pending.add(entry);
        written.add(entry);
      }
      if (kind == 1 || kind == 3) {
        committed.addAll(pending);
        pending.clear();
      }
    }
    assertThat(next == null || at == end).as("only the last segment ends in a bad frame").isTrue();
  }

  private static boolean isFrame(ByteBuffer file, int at, int end) {
    if (at + 21 > end || file.getInt(at + 4) < 0 || file.getInt(at + 4) > end - at - 21) {
      return false;
    }
    long salt = file.getLong(16) ^ address(file, at);
    int crc = crc(file, at + 4, at + 21 + file.getInt(at + 4));
    return file.getInt(at) == (crc ^ (int) salt ^ (int) (salt >>> 32));
  }

  private static Logged entry(ByteBuffer file) {
    int start = file.position();
    Logged entry =
        new Logged(address(file, start), file.getInt(8), file.get(), ByteBuffer.wrap(bytes(file)));
    assertThat(crc(file, start, file.position())).isEqualTo(file.getInt());
    return entry;
  }

  private static long address(ByteBuffer file, int offset) {
    return (file.getLong(24) << 28) + offset;
  }

  static long varint(ByteBuffer in) {
    byte next = in.get();
    return next >= 0 ? next : (next & 0x7F) | (varint(in) << 7);
  }

  static long signed(ByteBuffer in) {
    long zigzag = varint(in);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[(int) varint(in)];
    in.get(bytes);
    return bytes;
  }

  private static int crc(ByteBuffer file, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(from, to - from));
    return (int) crc.getValue();
  }
}
