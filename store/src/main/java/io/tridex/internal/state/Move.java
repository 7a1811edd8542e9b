package io.tridex.internal.state;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;
import io.tridex.internal.place.Place;
import org.jspecify.annotations.Nullable;

/**
 * Gives a record a place between others, or with null puts it back at its position.
 *
 * @param address where the entry is in the log; 0 until it is staged
 */
public record Move(int table, long position, @Nullable Place place, long address)
    implements Op.Carried {
  static Move read(long address, ByteReader in) {
    int table = in.count();
    long position = in.signed();
    Place place = new Place(in.signed(), in.signed(), in.varint());
    return new Move(table, position, place.label() == 0 ? null : place, address);
  }

  @Override
  public byte[] entry() {
    ByteWriter body = new ByteWriter(32);
    body.varint(table);
    body.signed(position);
    body.signed(place == null ? 0 : place.gap());
    body.signed(place == null ? 0 : place.lane());
    body.varint(place == null ? 0 : place.label());
    return Entry.of(PLACE, body);
  }

  @Override
  public int format() {
    return 2;
  }

  @Override
  public Op loggedAt(long logged) {
    return new Move(table, position, place, logged);
  }

  @Override
  public void apply(State state, Reindexing indexes) {
    state.editPlaces(table, places -> places.set(position, place, address));
  }

  @Override
  public boolean isCurrent(TableState state) {
    return state.places().addressOf(position) == address;
  }
}
