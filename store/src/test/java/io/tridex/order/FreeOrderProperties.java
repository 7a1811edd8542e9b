package io.tridex.order;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Moves that crowd into a few gaps, against a list. Cursors are kept for the whole run, while their
 * records go and the stretches around them are renumbered, compacted and rebuilt.
 */
class FreeOrderProperties {
  private static final int STEPS = Profile.LONG ? 6_000 : 1_500;

  /** A cursor, with the records on each side of it that have not been moved since. */
  private record Bookmark(String cursor, boolean reversed, Set<Long> before, Set<Long> after) {}

  private final List<Long> model = new ArrayList<>();
  private final List<Bookmark> bookmarks = new ArrayList<>();
  private Table<Long, Long> table;

  @Property(seed = "14", tries = 12)
  void cursorsKeepTheirPlaceThroughCrowdedMoves(@ForAll long seed) {
    Random random = new Random(seed);
    Tuning tuning =
        Tunings.with(
            Tunings.small(false, 1), Map.of("labelBits", List.of(2, 5, 62).get(random.nextInt(3))));
    KeptDisk disk = new KeptDisk();
    model.clear();
    bookmarks.clear();
    Store store = open(disk, tuning);
    long latest = 0;
    for (long step = 0; step < STEPS; step++) {
      int event = model.size() < 8 ? 0 : random.nextInt(100);
      if (event < 8 && model.size() < 150) {
        table.put(step, step);
        model.add(step);
      } else if (event < 12) {
        assertThat(table.remove(leave(any(random)))).isTrue();
      } else if (event == 12) {
        long key = leave(any(random));
        table.moveToFront(key);
        model.add(0, key);
      } else if (event < 15) {
        mark(random);
      } else if (event == 15) {
        check(random);
      } else if (event == 16 && random.nextInt(4) == 0) {
        if (random.nextBoolean()) {
          store.compact();
        }
        store.close();
        if (random.nextBoolean()) {
          disk.deleteIndexFiles(true);
        }
        store = open(disk, tuning);
      } else {
        long anchor = model.contains(latest) && random.nextInt(60) > 0 ? latest : any(random);
        latest = move(any(random), anchor, random.nextBoolean());
      }
    }
    check(random);
    assertThat(store.verify().problems()).isEmpty();
    store.close();
  }

  private Store open(KeptDisk disk, Tuning tuning) {
    Store store = disk.open(Options.defaults(), tuning);
    table = store.table("list", KeyType.LONG, Codec.LONG);
    return store;
  }

  private long any(Random random) {
    return model.get(random.nextInt(model.size()));
  }

  private long move(long key, long anchor, boolean before) {
    assertThat(before ? table.moveBefore(key, anchor) : table.moveAfter(key, anchor)).isTrue();
    if (key != anchor) {
      leave(key);
      model.add(model.indexOf(anchor) + (before ? 0 : 1), key);
    }
    return key;
  }

  private long leave(Long key) {
    model.remove(key);
    for (Bookmark bookmark : bookmarks) {
      bookmark.before.remove(key);
      bookmark.after.remove(key);
    }
    return key;
  }

  private View<Long, Long> view(boolean reversed) {
    return reversed ? table.inserted().reversed() : table.inserted();
  }

  private void mark(Random random) {
    boolean reversed = random.nextBoolean();
    List<Long> keys = view(reversed).keys();
    int cut = 1 + random.nextInt(keys.size() - 1);
    bookmarks.add(
        new Bookmark(
            view(reversed).page(null, cut).next(),
            reversed,
            new HashSet<>(keys.subList(0, cut)),
            new HashSet<>(keys.subList(cut, keys.size()))));
    bookmarks.removeIf(old -> old.before.isEmpty() && old.after.isEmpty());
  }

  private void check(Random random) {
    assertThat(table.inserted().keys()).isEqualTo(model);
    for (int rank = random.nextInt(5); rank < model.size(); rank += 5) {
      assertThat(table.inserted().nth(rank).getKey()).isEqualTo(model.get(rank));
      assertThat(table.inserted().rankOf(model.get(rank))).isEqualTo(rank);
    }
    List<Long> scanned = new ArrayList<>();
    for (long cursor = 0; scanned.isEmpty() || cursor != 0; ) {
      var step = table.scan(cursor, 7);
      scanned.addAll(step.keys());
      cursor = step.next();
    }
    assertThat(scanned).isEqualTo(model);
    for (Bookmark bookmark : bookmarks) {
      Set<Long> rest = new HashSet<>();
      view(bookmark.reversed).stream(bookmark.cursor).forEach(entry -> rest.add(entry.getKey()));
      assertThat(rest.containsAll(bookmark.after)).as("nothing is skipped").isTrue();
      assertThat(bookmark.before).as("nothing is repeated").noneMatch(rest::contains);
    }
  }
}
