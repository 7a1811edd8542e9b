package io.tridex.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Options;
import io.tridex.Page;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.settings.Planning;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** With the usual pages and the planner's own choices, combined views answer as streams do. */
class LargeTableProperties {
  private static final int RECORDS = Profile.LONG ? 90_000 : 30_000;
  private static final int QUESTIONS = Profile.LONG ? 300 : 25;

  private final ManualClock clock = new ManualClock();
  private final Map<Integer, Order> orders = new HashMap<>();
  private final List<Integer> inserted = new ArrayList<>();
  private final Set<String> ways = new HashSet<>();
  private Table<Integer, Order> table;
  private RandomGenerator random;

  @Property(seed = "1", tries = 1, edgeCases = EdgeCasesMode.NONE, shrinking = ShrinkingMode.OFF)
  void combinedViewsAnswerAsStreams(@ForAll long seed) {
    random = new SplittableRandom(seed);
    KeptDisk disk = new KeptDisk();
    Options options = Options.defaults().clock(clock);
    try (Store store = disk.open(options, Tuning.DEFAULT)) {
      table = Order.table(store, new Order.CountingCodec());
      store.bulkLoad(() -> IntStream.range(0, RECORDS).forEach(this::put));
    }
    try (Store store = disk.open(options, Tuning.DEFAULT)) {
      table = Order.table(store, new Order.CountingCodec());
      ask();
      store.transaction(this::patch);
      ask();
      store.transaction(this::move);
      expire(store);
      ask();
    }
    // As in a table too large for a set of its positions, every record is then probed for.
    Planning usual = Planning.DEFAULT;
    Planning noSets = new Planning(usual.batch(), usual.sortEntries(), 0, null);
    try (Store store =
        disk.open(options, Tunings.with(Tuning.DEFAULT, Map.of("planning", noSets)))) {
      table = Order.table(store, new Order.CountingCodec());
      ask();
    }
    assertThat(ways).containsExactlyInAnyOrder("walk", "start", "merge");
  }

  private void put(int id) {
    Order order = Order.any(id, random);
    table.put(id, order);
    if (orders.put(id, order) == null) {
      inserted.add(id);
    }
  }

  private int anyId() {
    return inserted.get(random.nextInt(inserted.size()));
  }

  /** Changes most leaves, but too little for their patches to be folded. */
  private void patch() {
    for (int i = 0; i < 300; i++) {
      put(anyId());
      put(RECORDS + i);
      int gone = inserted.remove(random.nextInt(inserted.size()));
      table.remove(gone);
      orders.remove(gone);
    }
  }

  private void move() {
    for (int i = 0; i < 200; i++) {
      int id = inserted.remove(random.nextInt(inserted.size()));
      int before = random.nextInt(i % 2 == 0 ? 3 : inserted.size());
      table.moveBefore(id, inserted.get(before));
      inserted.add(before, id);
    }
  }

  private void expire(Store store) {
    Set<Integer> due = new HashSet<>();
    IntStream.range(0, 1000).forEach(i -> due.add(anyId()));
    store.transaction(() -> due.forEach(id -> table.expire(id, Duration.ofSeconds(1))));
    clock.advance(Duration.ofSeconds(1));
    inserted.removeAll(due);
    orders.keySet().removeAll(due);
  }

  private void ask() {
    // Ids rise as records are put, so they give the order of ties.
    Question.Source source =
        new Question.Source(
            table,
            inserted.stream().map(orders::get).toList(),
            inserted.stream().sorted().map(orders::get).toList(),
            random);
    // A walk looks cheap for these, finds nothing for long, and has to change to a sort.
    for (Question misleading :
        List.of(
            source.byPrice().and(source.status(Order.DEAR)),
            source.byPrice().reversed().and(source.status(Order.CHEAP)))) {
      assertThat(misleading.view().limit(1).explain()).startsWith("walk");
      check(misleading);
    }
    // This group is spread unevenly, so a guess at the leaf of a position is far off.
    check(source.byPrice().except(source.city(0)));
    IntStream.range(0, QUESTIONS).forEach(i -> check(source.any(random.nextInt(1, 3))));
  }

  private void check(Question question) {
    View<Integer, Order> view = question.view();
    List<Integer> ids = question.answer().stream().map(Order::id).toList();
    String plan = view.explain();
    String text = question.text() + "\n" + plan;
    ways.add(plan.substring(0, plan.indexOf(' ')));

    assertThat(view.keys()).as(text).isEqualTo(ids);
    assertThat(view.count()).as(text).isEqualTo(ids.size());
    assertThat(view.limit(20).values()).as(text).isEqualTo(question.limit(20).answer());
    assertThat(view.stream().limit(600).map(Map.Entry::getValue).toList())
        .as(text)
        .isEqualTo(question.limit(600).answer());
    if (question.weighed() != null) {
      assertThat(view.sum())
          .as(text)
          .isEqualTo(question.answer().stream().mapToLong(Order::price).sum());
    }
    if (ids.isEmpty()) {
      return;
    }
    int id = ids.get(random.nextInt(ids.size()));
    int rank = ids.indexOf(id);
    assertThat(view.last().getKey()).as(text).isEqualTo(ids.get(ids.size() - 1));
    assertThat(view.nth(rank).getKey()).as(text).isEqualTo(id);
    assertThat(view.rankOf(id)).as(text).isEqualTo(rank);
    String cursor = view.cursorAfter(id);
    assertThat(cursor == null).as(text).isEqualTo(rank == ids.size() - 1);
    assertThat(keys(view.pageBefore(cursor, 20)))
        .as(text)
        .isEqualTo(ids.subList(Math.max(0, rank - 19), rank + 1));
    if (cursor != null) {
      assertThat(keys(view.page(cursor, 20)))
          .as(text)
          .isEqualTo(ids.subList(rank + 1, Math.min(ids.size(), rank + 21)));
    }
  }

  private static List<Integer> keys(Page<Integer, Order> page) {
    return page.entries().stream().map(Map.Entry::getKey).toList();
  }
}
