package io.tridex.internal.state;

import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;

/**
 * Keeps a few bytes under a name, outside all tables, or forgets them if there are none. It is for
 * what must be committed with the data and is no part of it, such as how far a replica has got.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Note(String name, byte[] value) implements Op {
  @Override
  public byte[] entry() {
    ByteWriter body = new ByteWriter(32);
    body.string(name);
    body.sized(value);
    return Entry.of(NOTE, body);
  }

  @Override
  public int format() {
    return 2;
  }

  @Override
  public void apply(State state, Reindexing indexes) {
    state.set(this);
  }
}
