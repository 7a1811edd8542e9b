package io.tridex.testing.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Cursors that are kept across crashes, each with the records that lay before and after it. */
public final class Bookmarks {
  private static final int KEPT = 4;

  /** The index is null for insertion order. */
  private record Bookmark(
      String table,
      String index,
      boolean reversed,
      String cursor,
      List<Object> before,
      List<Object> after) {}

  private final List<Bookmark> bookmarks = new ArrayList<>();

  /** Takes a cursor somewhere in a table, whose present state must be durable. */
  public void take(RawTable table, Random random) {
    boolean ranked = table.indexes().stream().anyMatch(index -> index.name().equals("rank"));
    String index = ranked && random.nextBoolean() ? "rank" : null;
    boolean reversed = random.nextBoolean();
    List<Object> keys = view(table, index, reversed).keys();
    if (keys.size() > 1) {
      int size = 1 + random.nextInt(keys.size() - 1);
      bookmarks.add(
          0,
          new Bookmark(
              table.name(),
              index,
              reversed,
              view(table, index, reversed).page(null, size).next(),
              new ArrayList<>(keys.subList(0, size)),
              new ArrayList<>(keys.subList(size, keys.size()))));
      bookmarks.subList(Math.min(KEPT, bookmarks.size()), bookmarks.size()).clear();
    }
  }

  /** Nothing is promised of a record that may have moved. */
  void moved(String table, Object key) {
    for (Bookmark bookmark : bookmarks) {
      if (bookmark.table.equals(table)) {
        bookmark.before.remove(key);
        bookmark.after.remove(key);
      }
    }
  }

  void forget(String table) {
    bookmarks.removeIf(bookmark -> bookmark.table.equals(table));
  }

  void forget(String table, String index) {
    bookmarks.removeIf(bookmark -> bookmark.table.equals(table) && index.equals(bookmark.index));
  }

  /** Checks that each cursor neither skips nor repeats a record that has stayed in its place. */
  public void check(Store store) {
    for (Bookmark bookmark : bookmarks) {
      RawTable table = store.rawTable(bookmark.table);
      List<Object> stayed =
          view(table, bookmark.index, bookmark.reversed)
              .page(bookmark.cursor, 1000)
              .entries()
              .stream()
              .map(entry -> entry.getKey())
              .filter(key -> bookmark.before.contains(key) || bookmark.after.contains(key))
              .toList();
      assertThat(stayed)
          .as("the records after %s", bookmark)
          .isEqualTo(bookmark.after.stream().filter(table::containsKey).toList());
    }
  }

  private static View<Object, byte[]> view(RawTable table, String index, boolean reversed) {
    View<Object, byte[]> view = index == null ? table.inserted() : table.sortedBy(index);
    return reversed ? view.reversed() : view;
  }
}
