package io.tridex.internal.record;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;

/** Hashes keys under a store's seed, which whoever chooses the keys cannot know. */
public final class KeyHasher {
  private final Hasher64 hasher;
  private final int storeTag;

  public KeyHasher(long seed) {
    this.hasher = Hashing.komihash5_0(seed);
    this.storeTag = (int) Hashing.komihash5_0(~seed).hashLongToLong(0);
  }

  public long hash(byte[] key) {
    return hash(key, 0, key.length);
  }

  long hash(byte[] bytes, int from, int length) {
    return hasher.hashBytesToLong(bytes, from, length);
  }

  /** Returns a number that tells this store from others. It is no hash that places a key. */
  public int storeTag() {
    return storeTag;
  }
}
