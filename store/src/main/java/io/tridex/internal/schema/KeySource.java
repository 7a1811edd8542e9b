package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.internal.codec.JsonCodec;
import io.tridex.internal.codec.PlainCodec;
import io.tridex.internal.codec.SliceDecoder;
import io.tridex.internal.json.FieldScan;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import io.tridex.internal.record.Row;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Computes the keys that a record has in one index. */
public interface KeySource {
  /** What each of several keys takes on the heap beside its bytes. It bounds their number. */
  int BYTES_PER_KEY = 32;

  /** A record on its way into the store. One thread uses it. */
  final class Input {
    private final byte[] key;
    private final byte[] bytes;

    /** A value as good as the one that {@code codec} reads; both are null until one is known. */
    private @Nullable Object value;

    private @Nullable Codec<?> codec;

    /** Has found the fields of all indexes, or is null if each must be parsed for. */
    private @Nullable FieldScan fields;

    /** Takes the value that the codec made the bytes from, or two nulls. */
    public Input(byte[] key, byte[] bytes, @Nullable Codec<?> codec, @Nullable Object value) {
      this.key = key;
      this.bytes = bytes;
      if (codec != null && readsBackExactly(codec)) {
        this.codec = codec;
        this.value = value;
      }
    }

    static Input of(Row row) {
      return new Input(row.key(), row.value(), null, null);
    }

    /** JSON may leave fields out, also behind an application's codec that wraps ours. */
    private static boolean readsBackExactly(Codec<?> codec) {
      return codec instanceof JsonCodec<?> json
          ? json.binding().isExact()
          : codec instanceof PlainCodec || !codec.name().equals(Codec.JSON.name());
    }

    public byte[] key() {
      return key;
    }

    public byte[] bytes() {
      return bytes;
    }

    /** Reads the fields of all indexes in one pass, or with null forgets them. */
    void scanWith(@Nullable FieldScan scan) {
      fields = scan != null && scan.scan(bytes) ? scan : null;
    }

    @Nullable FieldScan fields() {
      return fields;
    }

    /** Returns the value as {@code get} will show it, decoded once for all indexes. */
    @SuppressWarnings("unchecked") // Equal codecs have the same type of value.
    <V> V value(Codec<V> reader) {
      if (!reader.equals(codec)) {
        value =
            reader instanceof SliceDecoder<?> slices
                ? slices.decode(bytes, 0, bytes.length)
                : reader.decode(bytes.clone());
        codec = reader;
      }
      return (V) requireNonNull(value);
    }
  }

  /** Key order: the one key is the primary key. */
  KeySource PRIMARY_KEY =
      new KeySource() {
        @Override
        public List<byte[]> keys(Input input) {
          return List.of(input.key());
        }

        @Override
        public void addTo(IndexKeys out, IndexDef index, Input input) {
          out.add(index, input.key());
        }
      };

  /** Returns the record's distinct keys in stored form, in order. */
  List<byte[]> keys(Input input);

  /** Adds the same {@link #keys} to a list, with less garbage where there is just one. */
  void addTo(IndexKeys out, IndexDef index, Input input);

  /** Returns the JSON fields that it reads. */
  default List<String> fields() {
    return List.of();
  }

  /** Returns the weight of a record that has a key. */
  default long weight(Input input) {
    return 0;
  }

  /**
   * Encodes, sorts and de-duplicates keys, leaving out nulls, and stops as soon as a limit is
   * passed.
   */
  static <I> List<byte[]> encode(String index, KeyEncoding<I> type, Iterable<I> keys) {
    byte[] first = null;
    TreeSet<byte[]> several = null;
    long bytes = 0;
    for (I key : keys) {
      if (key == null) {
        continue;
      }
      // A function may hand out one array again and again.
      byte[] encoded = key instanceof byte[] ? type.encode(key).clone() : type.encode(key);
      IndexKeys.checkKey(index, encoded);
      if (first == null) {
        first = encoded;
        continue;
      }
      if (several == null) {
        several = new TreeSet<>(Arrays::compareUnsigned);
        several.add(first);
      }
      bytes += several.add(encoded) ? BYTES_PER_KEY + encoded.length : 0;
      IndexKeys.checkTotal(bytes);
    }
    return several != null ? List.copyOf(several) : first != null ? List.of(first) : List.of();
  }
}
