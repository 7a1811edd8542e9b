package io.tridex.internal.view;

import static java.util.Objects.requireNonNull;

import io.tridex.HashView;
import io.tridex.View;
import io.tridex.error.LimitException;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.plan.Combination;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Limits;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The groups of a hashed index. */
record GroupsView<I, K, V>(TableAccess<K, V> access, IndexDef index, KeyEncoding<I> type)
    implements HashView<I, K, V> {
  @Override
  public View<K, V> equalTo(I key) {
    return new RangeView<>(access, group(type.encode(key).clone()));
  }

  @Override
  public View<K, V> anyOf(Collection<I> keys) {
    if (requireNonNull(keys, "keys").size() > Limits.ANY_OF) {
      throw new LimitException(
          "anyOf was given %d keys; the limit is %d".formatted(keys.size(), Limits.ANY_OF));
    }
    Set<byte[]> distinct = new TreeSet<>(Arrays::compareUnsigned);
    keys.forEach(key -> distinct.add(type.encode(key).clone()));
    // With no key it still belongs to its index, and fails once that is dropped.
    return within(
        distinct.isEmpty()
            ? List.of(whole().limit(0))
            : distinct.stream().map(this::group).toList());
  }

  @Override
  public View<K, V> all() {
    return within(List.of(whole()));
  }

  private Selection group(byte[] key) {
    return Selection.group(access.table(), index, key);
  }

  private Selection whole() {
    return Selection.sorted(access.table(), index);
  }

  private View<K, V> within(List<Selection> selections) {
    return new CombinedView<>(access, Combination.within(selections));
  }
}
