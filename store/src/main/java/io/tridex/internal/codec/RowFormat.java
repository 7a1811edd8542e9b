package io.tridex.internal.codec;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.EntryFields;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyTaken;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Limits;
import io.tridex.internal.record.Row;
import io.tridex.internal.text.Names;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns one table's keys and values into bytes and back, within the limits. */
public final class RowFormat<K, V> {
  private final KeyEncoding<K> keyType;
  private final Codec<V> codec;

  /** The type that keeps a key's letter case, if {@link #keyType} drops it. */
  private final @Nullable KeyEncoding<K> spelled;

  private final SliceDecoder<V> decoder;
  private final @Nullable ValueCache cache;

  public RowFormat(KeyEncoding<K> keyType, Codec<V> codec, ValueCache values) {
    this.keyType = keyType;
    this.codec = codec;
    this.decoder = decoderOf(codec);
    KeyEncoding<K> exact = keyType.spelled();
    this.spelled = exact.equals(keyType) ? null : exact;
    this.cache = codec.cacheable() ? values : null;
    if (cache != null) {
      cache.reserve();
    }
  }

  @SuppressWarnings("unchecked") // A codec that decodes slices decodes them to its own type.
  private static <V> SliceDecoder<V> decoderOf(Codec<V> codec) {
    return codec instanceof SliceDecoder<?> own
        ? (SliceDecoder<V>) own
        : (bytes, from, length) -> codec.decode(Arrays.copyOfRange(bytes, from, from + length));
  }

  public KeyEncoding<K> keyType() {
    return keyType;
  }

  public Codec<V> codec() {
    return codec;
  }

  public byte[] keyBytes(K key) {
    byte[] bytes = keyType.encode(key);
    Limits.check("The primary key", bytes.length, Limits.PRIMARY_KEY);
    return bytes;
  }

  public byte @Nullable [] spelling(K key) {
    return spelled == null ? null : spelled.encode(key);
  }

  public byte[] valueBytes(V value) {
    StackRoom.ensure(); // A codec may take an overflow for a fault of the value.
    byte[] bytes =
        requireNonNull(codec.encode(requireNonNull(value, "value")), "The codec returned null");
    Limits.check("The value", bytes.length, Limits.VALUE);
    return bytes;
  }

  public K key(Row row) {
    return spelled == null
        ? keyType.decode(row.key())
        : spelled.decode(requireNonNull(row.spelling()));
  }

  public V value(Row row) {
    return value(
        row.entry(), row.valueStart(), row.valueEnd(), row.isProvisional() ? 0 : row.address());
  }

  /** Returns the value of a record in the form of {@link Lent}. */
  public V lentValue(byte[] lent) {
    int field = Lent.valueField(lent);
    return value(
        lent, EntryFields.start(lent, field), EntryFields.end(lent, field), Lent.address(lent));
  }

  /** Takes the record's address, or 0 if that may yet become another's. */
  private V value(byte[] entry, int from, int to, long address) {
    boolean lent = Lent.hold(entry);
    try {
      return cache == null || address == 0
          ? decoder.decode(entry, from, to - from)
          : cache.get(address, codec, decoder, entry, from, to - from);
    } finally {
      if (lent) {
        Lent.release(entry);
      }
    }
  }

  public @Nullable V valueOrNull(@Nullable Row row) {
    return row == null ? null : value(row);
  }

  public Map.Entry<K, V> entry(Row row) {
    return Map.entry(key(row), value(row));
  }

  public Map.@Nullable Entry<K, V> entryOrNull(@Nullable Row row) {
    return row == null ? null : entry(row);
  }

  /** Words the engine's refusal of a taken key. */
  public UniqueViolationException violation(String table, KeyTaken taken) {
    IndexDef index = taken.index();
    KeyEncoding<Object> type =
        index == null ? keyType.erased() : KeyEncodings.named(index.keyType());
    Object key = type.decode(taken.key());
    K holder = key(taken.holder());
    String name = index == null ? Names.KEY_ORDER : index.name();
    return new UniqueViolationException(
        "Records %s and %s of table '%s' cannot both have the key %s in unique index '%s'"
            .formatted(
                Names.quote(keyType.format(holder)),
                Names.quote(keyType.format(key(taken.refused()))),
                table,
                Names.quote(type.format(key)),
                name),
        table,
        name,
        key,
        holder);
  }
}
