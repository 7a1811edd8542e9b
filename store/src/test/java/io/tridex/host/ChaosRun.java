package io.tridex.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.tridex.Bridge;
import io.tridex.Change;
import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Subscription;
import io.tridex.error.SchemaException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.host.Pause;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Disks;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.ExpectedTables;
import io.tridex.testing.workload.RandomWrites;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * The model's workload on one store, under {@link Chaos} and shortages of descriptors, beside a
 * reader and a listener. The seed decides the workload; which thread draws which blow is up to the
 * scheduler.
 */
public final class ChaosRun implements BiFunction<Long, Path, Map<String, Long>> {
  private final Map<String, Long> tally = new HashMap<>();
  private Random random;
  private RandomWrites writes;
  private SimulatedDisk disk;

  /** The directory, or null if the store is on the simulated disk. */
  private Path directory;

  private Options options;
  private Tuning tuning;
  private ExpectedTables expected;

  /** What the last write would make of it. */
  private ExpectedTables next;

  private Store store;

  /** Runs one store through a few openings, and returns how much has happened in all runs. */
  @Override
  public Map<String, Long> apply(Long seed, Path realDirectory) {
    directory = realDirectory;
    random = new Random(seed);
    Chaos.random.setSeed(seed);
    writes = new RandomWrites(random);
    disk = new SimulatedDisk(seed);
    expected = new ExpectedTables();
    options =
        Options.defaults()
            .durability(random.nextBoolean() ? Durability.SYNC : Durability.ASYNC)
            .clock(writes);
    tuning =
        Tunings.with(
            Tunings.small(random.nextBoolean(), seed | 1),
            Map.of(
                "expiryBatch",
                1 + random.nextInt(4),
                "maxCacheBytes",
                48L << (10 + random.nextInt(5))));
    try {
      for (int life = 0; life < 3; life++) {
        live();
      }
    } finally {
      Chaos.raging = false;
      Thread.interrupted();
    }
    tally.put("errors", Chaos.errors.get());
    tally.put("interrupts", Chaos.interrupts.get());
    return tally;
  }

  private void live() {
    Chaos.raging = true;
    store =
        persist(
            () -> Bridge.open(directory == null ? disk : new FileDisk(directory), options, tuning));
    expected.forEachTable(
        (name, indexes) -> persist(() -> ExpectedTables.declare(store, name, indexes)));
    Mirror mirror = expected.has("main") ? Chaos.spared(Mirror::new) : null;
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> reader = Threads.start(() -> readUntil(done));
    try {
      for (int left = 50; left > 0; left--) {
        step();
      }
    } finally {
      done.set(true);
      reader.join();
    }
    Chaos.raging = false;
    disk.runShort(0);
    // Nothing that struck was final.
    store.compact();
    assertThat(ExpectedTables.describe(store)).isEqualTo(description(expected));
    assertThat(store.verify().problems()).isEmpty();
    commit();
    Map<Object, String> contents = mirror == null ? null : mirror.read();
    Chaos.raging = true;
    persist(store::close);
    Chaos.raging = false;
    if (mirror != null) {
      mirror.check(contents);
    }
    disk.assertNothingOpen();
    if (directory != null) {
      // Descriptors only: an interrupt can make the JDK lose a mapping.
      assertThat(assertDoesNotThrow(Disks::descriptorsAndMappings))
          .noneMatch(line -> line.startsWith(directory.toString()));
    }
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> getClass().getClassLoader().equals(thread.getContextClassLoader()))
        .noneMatch(thread -> thread.getName().startsWith("tridex-"));
    disk.cutPower();
  }

  private void step() {
    writes.letTimePass();
    if (random.nextInt(8) == 0) {
      disk.runShort(random.nextInt(1, 6));
    }
    switch (random.nextInt(40)) {
      case 0 -> survives(store::compact);
      case 1 -> survives(() -> assertThat(store.verify().problems()).isEmpty());
      case 2 -> survives(store::sync);
      case 3 -> {
        if (directory == null) {
          checkCopy(disk.copy()); // As after kill -9.
        }
      }
      case 4 -> {
        SimulatedDisk target = new SimulatedDisk(1);
        if (survives(() -> Bridge.backup(store, target))) {
          checkCopy(target);
        }
      }
      default -> commit();
    }
  }

  private void commit() {
    // The JVM gives up a class whose initializer overflows, so classes get time to load.
    boolean deep = random.nextInt(20) == 0 && tally.getOrDefault("commits", 0L) > 100;
    boolean returned = deep ? Chaos.spared(() -> survives(this::writeDeep)) : survives(this::write);
    List<String> found = persist(() -> ExpectedTables.describe(store));
    if (returned || !found.equals(description(expected))) {
      assertThat(found)
          .as("after a commit that %s", returned ? "returned" : "threw")
          .isEqualTo(description(next));
      expected = next;
    } else if (found.equals(description(next))) {
      // Nothing tells whether it stands, and it may have made a table anew.
      expected.forgetIds();
    }
    count(returned ? "commits" : expected.equals(next) ? "thrown but whole" : "thrown and absent");
  }

  private void write() {
    next = expected.at(writes.instant());
    writes.next(next).accept(store);
  }

  /** Each write that overflows must change nothing, since only the last is expected. */
  private void writeDeep() {
    tally.merge("overflows", (long) DeepStack.untilItFits(40, this::write), Long::sum);
  }

  private void checkCopy(SimulatedDisk copy) {
    Chaos.spared(
        () -> {
          Tuning alone = Tunings.with(tuning, Map.of("background", false));
          try (Store opened = Bridge.open(copy, options, alone)) {
            assertThat(ExpectedTables.describe(opened)).isEqualTo(description(expected));
            return assertThat(opened.verify().problems()).hasSize(0);
          }
        });
  }

  private List<String> description(ExpectedTables tables) {
    return tables.at(writes.instant()).describe();
  }

  /** Each snapshot must agree with itself, whatever the writer is going through. */
  private void readUntil(AtomicBoolean done) {
    while (!done.get()) {
      try {
        survives(
            () -> {
              try (Snapshot snapshot = store.snapshot()) {
                RawTable table = snapshot.table(store.rawTable("main"));
                List<Object> keys = table.inserted().keys();
                assertThat(keys).hasSize((int) table.size()).allMatch(table::containsKey);
              }
            });
      } catch (SchemaException e) {
        // The table is not there just now.
      }
      Pause.nanos(1_000_000);
    }
  }

  /** Returns false if a call fails for a blow. No other failure is allowed. */
  static boolean survives(Runnable call) {
    try {
      call.run();
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      boolean passing = e instanceof StorageException ? Shortage.explains(e) : Chaos.caused(e);
      if (!passing) {
        throw e;
      }
      return false;
    }
  }

  static void persist(Runnable call) {
    for (int tries = 0; !(tries < 8 ? survives(call) : Chaos.spared(() -> survives(call))); ) {
      assertThat(++tries).as("tries").isLessThan(50);
    }
  }

  static <R> R persist(Supplier<R> call) {
    var result = new AtomicReference<R>();
    persist(() -> result.set(call.get()));
    return result.get();
  }

  private void count(String event) {
    tally.merge(event, 1L, Long::sum);
  }

  /** A copy of a table, kept by a listener. */
  private final class Mirror {
    private final RawTable table = store.rawTable("main");
    private final List<Change<Object, byte[]>> changes = new CopyOnWriteArrayList<>();
    private final Subscription subscription = table.watch(changes::add);
    private final Map<Object, String> records = read();

    Map<Object, String> read() {
      Map<Object, String> now = new HashMap<>();
      try {
        table.inserted().forEach(entry -> now.put(entry.getKey(), text(entry.getValue())));
      } catch (SchemaException e) {
        // Dropping it has removed its records.
      }
      return now;
    }

    /** There is no gap, and nothing is missing at the end unless the subscription says so. */
    void check(Map<Object, String> contents) {
      for (Change<Object, byte[]> change : changes) {
        String before = records.remove(change.key());
        if (before != null || change.cause() != Change.Cause.EXPIRY) {
          assertThat(text(change.before())).as("before %s", change).isEqualTo(before);
        }
        if (change.after() != null) {
          records.put(change.key(), text(change.after()));
        }
      }
      if (subscription.failure() == null) {
        assertThat(records).isEqualTo(contents);
      }
      count(subscription.failure() == null ? "whole subscriptions" : "ended subscriptions");
    }

    private static String text(byte[] value) {
      return value == null ? null : new String(value, UTF_8);
    }
  }
}
