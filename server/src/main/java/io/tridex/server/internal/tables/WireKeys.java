package io.tridex.server.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import java.util.Map;
import java.util.stream.Stream;

/** Keys as arguments and replies: bytes as they are, and every other type as its text. */
final class WireKeys {
  /** Room for the longest primary key with every character escaped in JSON. */
  private static final int MOST_BYTES = 512 << 10;

  private static final KeyType<?> DESCENDING_BYTES = KeyType.BYTES.descending();

  private WireKeys() {}

  static Object parse(KeyType<Object> type, Request request, int index) {
    byte[] word = request.bytes(index);
    if (word.length > MOST_BYTES) {
      throw new CommandException("ERR an argument of " + word.length + " bytes is too long a key");
    }
    return type.equals(KeyType.BYTES) || type.equals(DESCENDING_BYTES)
        ? word
        : type.parse(request.text(index));
  }

  static Reply format(KeyType<Object> type, Object key) {
    return Reply.of(bytes(type, key));
  }

  static byte[] bytes(KeyType<Object> type, Object key) {
    return key instanceof byte[] bytes ? bytes : type.format(key).getBytes(UTF_8);
  }

  /** Returns key, value, key, value, or the keys alone. */
  static Stream<Reply> flat(
      RawTable table, Stream<Map.Entry<Object, byte[]>> entries, boolean keysOnly) {
    return entries.mapMulti(
        (entry, out) -> {
          out.accept(format(table.keyType(), entry.getKey()));
          if (!keysOnly) {
            out.accept(Reply.of(entry.getValue()));
          }
        });
  }
}
