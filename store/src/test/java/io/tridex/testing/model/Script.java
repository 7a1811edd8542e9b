package io.tridex.testing.model;

import static io.tridex.testing.model.Keys.pick;

import io.tridex.Bridge;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A random program that notes all it sees. One runs on the store and one on the model, from the
 * same seeds, so their notes must be equal.
 */
public final class Script {
  private record Held(Handle handle, Runnable release) {}

  private static final List<BiConsumer<Script, RandomGenerator>> IN_TRANSACTION =
      List.of(
          Script::read,
          Script::transaction,
          Script::useSnapshot,
          Script::useIterator,
          Script::query,
          Script::read,
          Script::changeSchema);

  final List<Object> seen = new ArrayList<>();

  /** What each listener has been told. */
  final List<List<Object>> events = new ArrayList<>();

  /** The plan of each combined view that had entries. */
  final List<String> plans = new ArrayList<>();

  private final InstantSource clock;
  private final List<Held> snapshots = new ArrayList<>();
  private final List<Iterator<?>> iterators = new ArrayList<>();
  private final List<View<Object, Item>> views = new ArrayList<>();
  private final Pager pager;
  private Map<String, Handle> tables = new TreeMap<>();
  private Subject subject;
  private boolean watching;

  Script(InstantSource clock, RandomGenerator random, Pager.Doubts doubts) {
    this.pager = new Pager(doubts, seen::add);
    this.clock = clock;
    plan("texts", Keys.TEXTS, true, random);
    plan("uncached", Keys.LONGS.descending(), true, random);
    plan("folded", Keys.padded(9000).ignoringCase(), false, random);
  }

  private void plan(String name, Keys keys, boolean ordered, RandomGenerator random) {
    Map<String, ModelIndex> indexes = new TreeMap<>();
    int chance = random.nextInt(1, 10);
    ModelIndex.ALL.stream()
        .filter(index -> random.nextInt(10) < chance)
        .forEach(index -> indexes.put(index.name(), index));
    ModelIndex.COARSE.stream()
        .filter(index -> random.nextInt(4) > 0)
        .forEach(index -> indexes.put(index.name(), index));
    if (ordered) {
      indexes.put(Bridge.KEY_ORDER, ModelIndex.keyOrder(keys));
    }
    tables.put(name, new Handle(null, keys, List.copyOf(indexes.values())));
  }

  /** Opens all tables anew. Only cursors outlive a store. */
  void attach(Subject opened) {
    subject = opened;
    snapshots.clear();
    iterators.clear();
    views.clear();
    tables.replaceAll((name, old) -> open(name, old.keys(), old.indexes()));
  }

  private Handle open(String name, Keys keys, List<ModelIndex> indexes) {
    return new Handle(subject.table(name, keys, indexes), keys, indexes);
  }

  void watchAll() {
    watching = true;
    tables.values().forEach(this::watch);
  }

  private void watch(Handle handle) {
    List<Object> told = Collections.synchronizedList(new ArrayList<>());
    events.add(told);
    handle.table().watch(c -> told.add(Arrays.asList(c.cause(), c.key(), c.before(), c.after())));
  }

  /** Notes a refusal that the API documents. Any other exception fails the property. */
  void attempt(Runnable action) {
    try {
      action.run();
    } catch (Item.Planned | UniqueViolationException | LimitException | SchemaException e) {
      seen.add(e.getClass());
    } catch (NullPointerException | IllegalArgumentException e) {
      seen.add(e.getClass()); // From update's function, and for a cursor of a rebuilt index.
    }
  }

  private Handle anyTable(RandomGenerator random) {
    return pick(random, List.copyOf(tables.values()));
  }

  public void write(RandomGenerator random) {
    new WriteMix(anyTable(random), random, clock, seen::add).any();
  }

  public void read(RandomGenerator random) {
    anyTable(random).read(random, seen::add);
  }

  public void query(RandomGenerator random) {
    Handle handle = anyTable(random);
    View<Object, Item> view = new ViewMix(handle, random, true).combined(handle.anyOrder(random));
    handle.read(view, handle.anyKey(random), random, seen::add);
    if (view.first() != null) {
      plans.add(view.explain());
    }
  }

  /** Writes enough for groups of several leaves, with expiries that come a few at a time. */
  public void fill(RandomGenerator random) {
    Handle handle = anyTable(random);
    subject.transaction(
        false,
        () -> {
          for (int i = 0; i < 40; i++) {
            Object key = handle.keys().any(random);
            Item item = Item.any(random);
            Duration life = Duration.ofMillis(random.nextInt(1, 400));
            attempt(() -> handle.table().put(key, item, life));
            if (random.nextBoolean()) {
              handle.table().persist(key);
            }
          }
        });
  }

  void readAll() {
    tables.values().forEach(handle -> handle.readAll(seen::add));
  }

  public void transaction(RandomGenerator random) {
    Map<String, Handle> before = new TreeMap<>(tables);
    try {
      subject.transaction(random.nextInt(8) == 0, () -> severalSteps(random));
    } catch (RuntimeException e) {
      tables = before;
      throw e;
    }
  }

  private void severalSteps(RandomGenerator random) {
    for (int steps = random.nextInt(10); steps > 0; steps--) {
      BiConsumer<Script, RandomGenerator> step =
          random.nextInt(3) > 0 ? Script::write : pick(random, IN_TRANSACTION);
      if (random.nextInt(5) == 0) {
        step.accept(this, random);
      } else {
        attempt(() -> step.accept(this, random));
      }
    }
    if (random.nextInt(4) == 0) {
      throw new Item.Planned();
    }
  }

  /** Writes more records than an iterator reads ahead or a live query hides. Most expire soon. */
  public void flood(RandomGenerator random) {
    Table<Object, Item> table = tables.get("uncached").table();
    subject.transaction(
        false,
        () -> {
          for (long key = 1000; key < 1300; key++) {
            table.put(key, Item.harmless(random), Duration.ofMillis(key % 20 == 0 ? 90 : 30));
          }
        });
    iterators.add(table.byKey().iterator());
    iterators.add(table.inserted().reversed().iterator());
  }

  public void drawId(RandomGenerator random) {
    Handle handle = anyTable(random);
    seen.add(handle.table().nextId());
    handle.table().put(handle.keys().any(random), Item.harmless(random));
  }

  public void useSnapshot(RandomGenerator random) {
    if (snapshots.isEmpty() || random.nextInt(3) == 0) {
      Handle live = anyTable(random);
      Subject.Frozen frozen = subject.freeze(live.table());
      snapshots.add(
          new Held(new Handle(frozen.table(), live.keys(), live.indexes()), frozen.release()));
      return;
    }
    int chosen = random.nextInt(snapshots.size());
    Handle handle = snapshots.get(chosen).handle;
    handle.read(random, seen::add);
    if (random.nextBoolean()) {
      handle.readAll(seen::add);
      iterators.add(handle.anyView(random).iterator());
      snapshots.remove(chosen).release.run();
    }
  }

  /** An iterator keeps the state in which it began; a view reads the present one. */
  public void useIterator(RandomGenerator random) {
    if (iterators.isEmpty() || views.isEmpty() || random.nextInt(3) == 0) {
      View<Object, Item> view = anyTable(random).anyView(random);
      views.add(view);
      iterators.add(view.iterator());
      return;
    }
    int chosen = random.nextInt(iterators.size());
    Iterator<?> iterator = iterators.get(chosen);
    for (int i = random.nextInt(1 << random.nextInt(10)); i >= 0 && iterator.hasNext(); i--) {
      seen.add(iterator.next());
    }
    if (!iterator.hasNext()) {
      iterators.remove(chosen);
    }
    seen.add(pick(random, views).keys());
  }

  void finishIterators() {
    iterators.forEach(iterator -> iterator.forEachRemaining(seen::add));
    snapshots.forEach(held -> held.handle.readAll(seen::add));
  }

  public void turnPage(RandomGenerator random) {
    Handle any = anyTable(random);
    pager.scan(any.table(), random);
    pager.turn(any, tables, random);
  }

  public void strandCursor(RandomGenerator random) {
    pager.strand(anyTable(random), random);
  }

  public void changeSchema(RandomGenerator random) {
    Handle old = anyTable(random);
    String name = old.table().name();
    ModelIndex index = pick(random, random.nextInt(5) == 0 ? ModelIndex.COARSE : ModelIndex.ALL);
    List<ModelIndex> others =
        old.indexes().stream().filter(other -> !other.name().equals(index.name())).toList();
    int choice = random.nextInt(12);
    if (choice == 0) {
      seen.add(subject.dropTable(name));
      pager.forgetScan(name);
      tables.put(name, open(name, old.keys(), others));
      if (watching) {
        watch(tables.get(name));
      }
    } else if (choice < 6) {
      seen.add(subject.dropIndex(name, index.name()));
      tables.put(name, new Handle(old.table(), old.keys(), others));
    } else {
      List<ModelIndex> more = Stream.concat(others.stream(), Stream.of(index)).toList();
      Handle opened = open(name, old.keys(), more);
      // A table object from before the build must keep the new index up too.
      tables.put(name, random.nextBoolean() ? opened : new Handle(old.table(), old.keys(), more));
    }
  }
}
