package io.tridex.testing.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.ManualClock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** The store and the model, taken through the same steps and compared after each. */
public final class Lockstep implements AutoCloseable {
  private final ManualClock clock = new ManualClock();
  private final KeptDisk disk = new KeptDisk();
  private final ModelStore model = new ModelStore(clock);
  private final Tuning tuning;
  private final boolean watched;
  private final Script onModel;
  private final Script onStore;
  private Store store;

  public Lockstep(Tuning tuning, long seed) {
    this.tuning = tuning;
    this.watched = seed % 2 == 0;
    // The model goes first in each step, and tells both what the contract leaves open.
    Queue<Pager.Doubt> told = new ArrayDeque<>();
    Pager.Doubts telling =
        (table, cursor) -> {
          Pager.Doubt doubt = model.cursors.doubt((ModelTable) table, cursor);
          told.add(doubt);
          return doubt;
        };
    onModel = new Script(clock, new SplittableRandom(seed), telling);
    onStore = new Script(clock, new SplittableRandom(seed), (table, cursor) -> told.remove());
    open(Options.defaults());
    watch();
  }

  public void both(BiConsumer<Script, RandomGenerator> step, long seed) {
    both(script -> script.attempt(() -> step.accept(script, new SplittableRandom(seed))));
  }

  void both(Consumer<Script> step) {
    step.accept(onModel);
    step.accept(onStore);
    for (int i = 0; i < Math.min(onModel.seen.size(), onStore.seen.size()); i++) {
      assertThat(onStore.seen.get(i)).as("observation %d", i).isEqualTo(onModel.seen.get(i));
    }
    assertThat(onStore.seen).hasSameSizeAs(onModel.seen);
    onModel.seen.clear();
    onStore.seen.clear();
  }

  /** Moves the clock, and reads before any write has removed what expired. */
  public void passTime(long seed) {
    advanceClock(new SplittableRandom(seed));
    both(Script::readAll);
    both(Script::read, seed);
    both(Script::query, seed + 1);
    both(Script::turnPage, seed);
  }

  private void advanceClock(RandomGenerator random) {
    clock.advance(Duration.ofMillis(random.nextInt(40)));
    model.removeExpired();
  }

  /** Returns how the store has explained the combined views that had entries. */
  public List<String> plans() {
    return onStore.plans;
  }

  public void compact() {
    store.compact();
  }

  public void verify() {
    both(Script::readAll);
    assertThat(store.verify().problems()).isEmpty();
  }

  public void reopen(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    finish();
    advanceClock(random);
    // Nobody listens while the store is closed.
    onModel.events.clear();
    onStore.events.clear();
    if (random.nextInt(3) == 0) {
      disk.deleteIndexFiles(random.nextBoolean());
    }
    if (random.nextInt(3) == 0) {
      open(Options.defaults().readOnly());
      verify();
      both(Script::read, seed);
      store.close();
    }
    open(Options.defaults().durability(random.nextBoolean() ? Durability.SYNC : Durability.ASYNC));
    both(Script::readAll);
    watch();
  }

  private void open(Options options) {
    store = disk.open(options.clock(clock), tuning);
    model.cursors.reopen();
    onModel.attach(model);
    onStore.attach(new Subject.Real(store));
  }

  private void watch() {
    if (watched) {
      reportExpired();
      both(Script::watchAll);
    }
  }

  /** Any write first removes, and reports, what has expired, unless that is too much for it. */
  private void reportExpired() {
    if (leavesExpired()) {
      store.compact();
    } else {
      store.transaction(() -> {});
    }
  }

  private boolean leavesExpired() {
    return tuning.expiryBatch() < Tuning.DEFAULT.expiryBatch();
  }

  /** An expiry that is left for later keeps its place only among the changes of its own key. */
  private List<?> comparable(List<List<Object>> events) {
    return leavesExpired() ? events.stream().map(Lockstep::byKey).toList() : events;
  }

  private static Map<String, List<Object>> byKey(List<Object> events) {
    return events.stream()
        .collect(Collectors.groupingBy(event -> ((List<?>) event).get(1).toString()));
  }

  /** Checks all that is still held, then closes the store, which delivers the last events. */
  public void finish() {
    both(Script::finishIterators);
    verify();
    if (watched) {
      reportExpired();
    }
    store.close();
    assertThat(comparable(onStore.events)).isEqualTo(comparable(onModel.events));
  }

  @Override
  public void close() {
    store.close();
  }
}
