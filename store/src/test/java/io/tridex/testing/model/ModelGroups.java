package io.tridex.testing.model;

import io.tridex.HashView;
import io.tridex.View;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** A hashed index of a {@link ModelTable}. */
record ModelGroups<I>(ModelView<I> whole) implements HashView<I, Object, Item> {
  @Override
  public View<Object, Item> equalTo(I key) {
    return whole.equalTo(key);
  }

  @Override
  public View<Object, Item> anyOf(Collection<I> keys) {
    // The empty side makes it fail once the index is dropped, even with no key.
    return whole.union(
        Stream.concat(Stream.of(whole.limit(0)), keys.stream().map(whole::equalTo)).toList());
  }

  @Override
  public View<Object, Item> all() {
    return whole.union(List.of(whole));
  }
}
