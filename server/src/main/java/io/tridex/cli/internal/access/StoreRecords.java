package io.tridex.cli.internal.access;

import io.tridex.HashView;
import io.tridex.RawTable;
import io.tridex.SortedView;
import io.tridex.View;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** A pick as a view of a table. */
record StoreRecords(View<Object, byte[]> view) implements Records {
  static StoreRecords of(RawTable table, Pick pick) {
    View<Object, byte[]> view = pick.order() == null ? table.inserted() : in(table, pick.order());
    view = pick.reversed() ? view.reversed() : view;
    for (IndexRange range : pick.within()) {
      view = view.and(in(table, range));
    }
    for (IndexRange range : pick.without()) {
      view = view.except(in(table, range));
    }
    view = pick.filter() == null ? view : view.filter(pick.filter());
    return new StoreRecords(view.skip(pick.skip()).limit(pick.limit()));
  }

  private static View<Object, byte[]> in(RawTable table, IndexRange range) {
    if (!range.index().sorted()) {
      HashView<Object, Object, byte[]> groups = table.hashedBy(range.index().name());
      if (range.bounds().isEmpty()) {
        return groups.all();
      }
      List<Object> keys = range.bounds().get(0).keys();
      return keys.size() == 1 ? groups.equalTo(keys.get(0)) : groups.anyOf(keys);
    }
    SortedView<Object, Object, byte[]> view = table.sortedBy(range.index().name());
    for (IndexRange.Bound bound : range.bounds()) {
      Object key = bound.keys().get(0);
      switch (bound.relation()) {
        case EQ -> view = view.equalTo(key);
        case PREFIX -> view = view.startingWith(key);
        case GT -> view = view.greaterThan(key);
        case GE -> view = view.atLeast(key);
        case LT -> view = view.lessThan(key);
        case LE -> view = view.atMost(key);
        case IN -> {
          return bound.keys().stream()
              .<View<Object, byte[]>>map(view::equalTo)
              .reduce(View::or)
              .orElseThrow();
        }
      }
    }
    return view;
  }

  @Override
  public Iterator<Map.Entry<Object, byte[]>> iterator() {
    return view.iterator();
  }

  @Override
  public long count() {
    return view.count();
  }

  @Override
  public OptionalLong sum() {
    try {
      return OptionalLong.of(view.sum());
    } catch (ArithmeticException e) {
      return OptionalLong.empty();
    }
  }

  @Override
  public String explain() {
    return view.explain().strip();
  }

  /** Nobody writes to a directory while it is being read. */
  @Override
  public Iterable<Map.Entry<Object, byte[]>> held() {
    return view;
  }
}
