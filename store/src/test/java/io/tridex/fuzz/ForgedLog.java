package io.tridex.fuzz;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A log taken apart as docs/format.md describes it, to be changed and given fitting checksums. */
final class ForgedLog {
  private static final int SEGMENT_HEADER = 40;
  private static final int FRAME_HEADER = 21;

  /** A frame. Each entry is its type and its body, without length and checksum. */
  static final class Frame {
    final List<byte[]> entries = new ArrayList<>();
    String file;
    int end;
    int kind;
    long number;

    /** Changes the entries once they are joined and before the frame is sealed. */
    UnaryOperator<byte[]> spoiler = bytes -> bytes;
  }

  final List<Frame> frames = new ArrayList<>();
  private final NavigableMap<String, byte[]> segments;

  ForgedLog(NavigableMap<String, byte[]> files) {
    segments = FuzzSample.named("log-", files);
    segments.forEach(this::parse);
  }

  private void parse(String name, byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    int at = SEGMENT_HEADER;
    while (at + FRAME_HEADER <= bytes.length && bytes[at + 8] != 0 && bytes[at + 8] != 5) {
      Frame frame = new Frame();
      frame.file = name;
      frame.end = at + FRAME_HEADER + file.getInt(at + 4);
      frame.kind = bytes[at + 8];
      frame.number = file.getLong(at + 13);
      for (ByteReader in = new ByteReader(bytes, at + FRAME_HEADER); in.offset() < frame.end; ) {
        ByteWriter entry = new ByteWriter(0);
        entry.int8(in.int8());
        entry.raw(in.sized());
        in.skip(Integer.BYTES);
        frame.entries.add(entry.toBytes());
      }
      frames.add(frame);
      at = frame.end;
    }
  }

  /** Adds a commit of one entry to the end of the log. */
  ForgedLog commit(byte[] typeAndBody) {
    Frame frame = new Frame();
    frame.file = segments.lastKey();
    frame.kind = 1;
    frame.entries.add(typeAndBody);
    frames.add(frame);
    return this;
  }

  /** Returns the segments, in which every frame says that all before it had been forced. */
  NavigableMap<String, byte[]> files() {
    NavigableMap<String, byte[]> files = new TreeMap<>();
    int previousEnd = ByteBuffer.wrap(segments.firstEntry().getValue()).getInt(32);
    for (String name : segments.keySet()) {
      ByteBuffer header = ByteBuffer.wrap(Arrays.copyOf(segments.get(name), 36));
      ByteWriter out = new ByteWriter(512);
      out.raw(FuzzEdits.seal(header.putInt(32, previousEnd).array()));
      for (Frame frame : frames) {
        if (frame.file.equals(name)) {
          long salt = header.getLong(16) ^ ((header.getLong(24) << 28) + out.size());
          byte[] bytes = encode(frame, out.size());
          out.int32(FuzzEdits.crc(bytes) ^ Long.hashCode(salt));
          out.raw(bytes);
        }
      }
      previousEnd = out.size();
      files.put(name, out.toBytes());
    }
    return files;
  }

  private static byte[] encode(Frame frame, int offset) {
    ByteWriter entries = new ByteWriter(0);
    for (byte[] typeAndBody : frame.entries) {
      ByteWriter entry = new ByteWriter(0);
      entry.int8(typeAndBody.length == 0 ? 0 : typeAndBody[0]);
      entry.sized(
          Arrays.copyOfRange(typeAndBody, Math.min(1, typeAndBody.length), typeAndBody.length));
      entries.raw(entry.seal());
    }
    byte[] body = frame.spoiler.apply(entries.toBytes());
    ByteWriter out = new ByteWriter(0);
    out.int32(body.length);
    out.int8(frame.kind);
    out.int32(offset);
    out.int64(frame.number);
    out.raw(body);
    return out.toBytes();
  }
}
