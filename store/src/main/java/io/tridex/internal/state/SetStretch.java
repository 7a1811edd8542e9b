package io.tridex.internal.state;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;
import io.tridex.internal.place.Stretch;

/**
 * Adds a stretch to a gap, or gives it another order.
 *
 * @param address where the entry is in the log; 0 until it is staged
 */
public record SetStretch(int table, Stretch stretch, long address) implements Op.Carried {
  static SetStretch read(long address, ByteReader in) {
    return new SetStretch(
        in.count(), new Stretch(in.signed(), in.signed(), in.varint(), in.varint()), address);
  }

  @Override
  public byte[] entry() {
    ByteWriter body = new ByteWriter(32);
    body.varint(table);
    body.signed(stretch.gap());
    body.signed(stretch.lane());
    body.varint(stretch.start());
    body.varint(stretch.order());
    return Entry.of(STRETCH, body);
  }

  @Override
  public int format() {
    return 2;
  }

  @Override
  public Op loggedAt(long logged) {
    return new SetStretch(table, stretch, logged);
  }

  @Override
  public void apply(State state, Reindexing indexes) {
    state.editPlaces(table, places -> places.set(stretch, address));
    TableState found = state.find(table);
    if (found != null && stretch.lane() != 0) {
      found.counters().sawPosition(stretch.lane()); // Lanes are numbered from the same sequence.
    }
  }

  @Override
  public boolean isCurrent(TableState state) {
    return state.places().addressOf(stretch) == address;
  }
}
