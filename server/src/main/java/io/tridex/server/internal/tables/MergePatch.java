package io.tridex.server.internal.tables;

import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.command.CommandException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * A JSON merge patch (RFC 7396). Members that it does not name keep their order and their bytes, so
 * no number is rounded. Applying it reads the target once.
 */
final class MergePatch {
  /** Each member of the patch is an object on the heap. */
  private static final int MOST_MEMBERS = 10_000;

  /**
   * A value of the patch, with its name as it was written.
   *
   * @param members those of an object, or else null
   * @param json any other value but null
   */
  private record Node(
      ByteBuffer name, @Nullable Map<String, Node> members, @Nullable ByteBuffer json) {
    boolean removes() {
      return members == null && json == null;
    }
  }

  private final Node root;
  private int members;

  MergePatch(byte[] patch) {
    try (JsonParser parser = StoredJson.parser(patch)) {
      if (parser.nextToken() == null) {
        throw new IllegalArgumentException("The patch is not valid JSON: it is empty");
      }
      Node read = read(parser, patch, ByteBuffer.allocate(0));
      if (parser.currentToken() != null) {
        throw new IllegalArgumentException(
            "The patch is not valid JSON: more follows the first value");
      }
      // On its own, null is a value like any other.
      root = read.members == null ? new Node(read.name, null, ByteBuffer.wrap(patch)) : read;
    } catch (JacksonException e) {
      throw new IllegalArgumentException(
          "The patch is not valid JSON: " + e.getOriginalMessage().replaceFirst(", from `.*`", ""),
          e);
    }
  }

  /** Reads the current value, and stops at the token after it. */
  private Node read(JsonParser parser, byte[] json, ByteBuffer name) {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      boolean isNull = parser.currentToken() == JsonToken.VALUE_NULL;
      ByteBuffer value = passValue(parser, json);
      return new Node(name, null, isNull ? null : value);
    }
    Map<String, Node> found = new LinkedHashMap<>();
    parser.nextToken();
    while (parser.currentToken() == JsonToken.PROPERTY_NAME) {
      if (++members > MOST_MEMBERS) {
        throw new CommandException("ERR a patch may have at most " + MOST_MEMBERS + " members");
      }
      String key = parser.currentName();
      found.put(key, read(parser, json, passName(parser, json)));
    }
    parser.nextToken();
    return new Node(name, found, null);
  }

  /** Returns the patched form of valid JSON. */
  byte[] applyTo(byte[] target) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(target.length);
    try (JsonParser parser = StoredJson.parser(target)) {
      parser.nextToken();
      merge(parser, target, root, out);
    }
    return out.toByteArray();
  }

  /** Writes the current value as patched, and stops at the token after it. */
  private static void merge(JsonParser parser, byte[] json, Node patch, ByteArrayOutputStream out) {
    if (patch.members == null || parser.currentToken() != JsonToken.START_OBJECT) {
      passValue(parser, json);
      write(patch, out);
      return;
    }
    Map<String, Node> unused = new LinkedHashMap<>(patch.members);
    out.write('{');
    int start = out.size();
    parser.nextToken();
    while (parser.currentToken() == JsonToken.PROPERTY_NAME) {
      Node change = patch.members.get(parser.currentName());
      if (change != null && unused.remove(parser.currentName()) == null && !change.removes()) {
        // Patching each of them could multiply the size of the patch.
        throw new IllegalArgumentException(
            "The value has a member twice that the patch changes; replace it with TD.PUT");
      }
      ByteBuffer name = passName(parser, json);
      if (change == null) {
        writeName(name, start, out);
        write(passValue(parser, json), out);
      } else if (change.removes()) {
        passValue(parser, json);
      } else {
        writeName(name, start, out);
        merge(parser, json, change, out);
      }
    }
    parser.nextToken();
    writeMembers(unused, start, out);
  }

  /** Writes what a patch makes of a value that is absent, or no object. */
  private static void write(Node patch, ByteArrayOutputStream out) {
    if (patch.members == null) {
      write(requireNonNull(patch.json), out);
    } else {
      out.write('{');
      writeMembers(patch.members, out.size(), out);
    }
  }

  /** Ends the object whose members begin at {@code start}. */
  private static void writeMembers(
      Map<String, Node> members, int start, ByteArrayOutputStream out) {
    for (Node member : members.values()) {
      if (!member.removes()) {
        writeName(member.name, start, out);
        write(member, out);
      }
    }
    out.write('}');
  }

  private static void writeName(ByteBuffer name, int start, ByteArrayOutputStream out) {
    if (out.size() > start) {
      out.write(',');
    }
    write(name, out);
    out.write(':');
  }

  @SuppressWarnings("ByteBufferBackingArray") // Each wraps part of a whole array.
  private static void write(ByteBuffer bytes, ByteArrayOutputStream out) {
    out.write(bytes.array(), bytes.position(), bytes.remaining());
  }

  private static ByteBuffer passName(JsonParser parser, byte[] json) {
    return upToNextToken(parser, json, StoredJson.offset(parser));
  }

  private static ByteBuffer passValue(JsonParser parser, byte[] json) {
    int from = StoredJson.offset(parser);
    return upToNextToken(parser.skipChildren(), json, from);
  }

  /** The parser tells where a token begins, but not where it ends without decoding it. */
  private static ByteBuffer upToNextToken(JsonParser parser, byte[] json, int from) {
    int to = parser.nextToken() == null ? json.length : StoredJson.offset(parser);
    while (" \t\r\n,:".indexOf(json[to - 1]) >= 0) {
      to--;
    }
    return ByteBuffer.wrap(json, from, to - from);
  }
}
