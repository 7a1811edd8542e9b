package io.tridex.bench.stores;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.Table;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tridex through its public API, with its default cache. */
public final class TridexAdapter<K, V> implements Adapter {
  /** How records look as Java objects. */
  public interface Shape<K, V> {
    K key(long number);

    V value(long number, long score);

    long score(V value);

    V rescore(V value, long score);

    /** Allocates a value of the same size as the given one, and nothing else. */
    V sameSize(V value);
  }

  private final Store store;
  private final Shape<K, V> shape;
  private final Table<K, V> table;
  private final SortedView<Long, K, V> byScore;

  @SuppressWarnings("unchecked") // The array of indexes is only read.
  private TridexAdapter(
      Path directory, Access access, KeyType<K> keyType, Codec<V> codec, Shape<K, V> shape) {
    Durability durability = access == Access.SYNCED ? Durability.SYNC : Durability.ASYNC;
    SortedIndex<V, Long> score = Index.sorted("score", KeyType.LONG, shape::score);
    this.shape = shape;
    store = Store.open(directory, Options.defaults().durability(durability));
    table = store.table("records", keyType, codec, score);
    byScore = table.by(score);
  }

  /** Opens a table of byte arrays, which is what the peers hold. */
  public static TridexAdapter<?, ?> ofBytes(Path directory, Access access) {
    return new TridexAdapter<>(directory, access, KeyType.BYTES, Codec.BYTES, new Bytes());
  }

  /** Opens a table of {@link Player}s as JSON, under string keys. */
  public static TridexAdapter<?, ?> ofJson(Path directory, Access access) {
    return new TridexAdapter<>(
        directory, access, KeyType.STRING, Codec.json(Player.class), new Players());
  }

  /** Returns the table. */
  public Table<K, V> table() {
    return table;
  }

  /** Returns how the table's keys and values are made. */
  public Shape<K, V> shape() {
    return shape;
  }

  /** Returns the store's sizes and counters. */
  public Stats stats() {
    return store.stats();
  }

  @Override
  public Session session() {
    return new TableSession();
  }

  @Override
  public void warm() {
    table.inserted().forEach(Objects::requireNonNull);
    for (Map.Entry<K, V> entry : byScore) {
      requireNonNull(table.get(entry.getKey()));
    }
  }

  @Override
  public void close() {
    store.close();
  }

  private final class TableSession implements Session {
    @Override
    public void insert(long first, long end) {
      store.transaction(
          () -> {
            for (long number = first; number < end; number++) {
              table.put(shape.key(number), shape.value(number, Records.score(number)));
            }
          });
    }

    @Override
    public @Nullable Object get(long number) {
      return table.get(shape.key(number));
    }

    @Override
    public List<?> range(long score, int limit) {
      return byScore.atLeast(score).limit(limit).values();
    }

    @Override
    public void update(long number, long score) {
      requireNonNull(table.update(shape.key(number), value -> shape.rescore(value, score)));
    }

    @Override
    public long replaceLowest(long floor, long number) {
      return store.transaction(
          () -> {
            long lowest = shape.score(requireNonNull(byScore.pollFirst()).getValue());
            table.put(shape.key(number), shape.value(number, lowest + Records.score(number)));
            return lowest;
          });
    }

    @Override
    public List<?> inserted() {
      return table.inserted().values();
    }

    @Override
    public long rank(long number) {
      return byScore.rankOf(shape.key(number));
    }

    @Override
    public Object nth(long rank) {
      return requireNonNull(byScore.nth(rank)).getValue();
    }

    @Override
    public long count(long low, long high) {
      return byScore.between(low, high).count();
    }
  }

  private static final class Bytes implements Shape<byte[], byte[]> {
    @Override
    public byte[] key(long number) {
      return Records.key(number);
    }

    @Override
    public byte[] value(long number, long score) {
      return Records.value(number, score);
    }

    @Override
    public long score(byte[] value) {
      return Records.scoreOf(value);
    }

    @Override
    public byte[] rescore(byte[] value, long score) {
      return Records.rescore(value, score);
    }

    @Override
    public byte[] sameSize(byte[] value) {
      return value.clone();
    }
  }

  private static final class Players implements Shape<String, Player> {
    @Override
    public String key(long number) {
      return HexFormat.of().toHexDigits(Records.word(number, 0));
    }

    @Override
    public Player value(long number, long score) {
      return Player.of(Records.value(number, score));
    }

    @Override
    public long score(Player player) {
      return player.score();
    }

    @Override
    public Player rescore(Player player, long score) {
      return new Player(score, player.profile());
    }

    @Override
    public Player sameSize(Player player) {
      // A copy would share its characters. A profile has no space, so this one does not.
      String profile = player.profile();
      return new Player(player.score(), profile.replace(profile.charAt(0), ' '));
    }
  }
}
