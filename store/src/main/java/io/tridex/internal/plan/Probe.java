package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.GroupProbe;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells record by record which have an entry in some windows of one order. None decodes a value: a
 * record carries its index keys.
 */
abstract class Probe {
  /** Up to this many groups are searched in their index. More are told by the record's keys. */
  private static final int MOST_SEARCHED = 3;

  private final double cost;

  private Probe(double cost) {
    this.cost = cost;
  }

  /** Takes the windows of a {@link Membership}, of which there is at least one. */
  static Probe of(Evaluation run, List<Window> windows) {
    Window first = windows.get(0);
    IndexDef index = first.index();
    if (index == null) {
      return inInsertionOrder(run, first);
    }
    Probe byKeys =
        new ByKeys(run, index, () -> windows.size() == 1 ? within(first) : underAny(windows));
    return windows.size() > MOST_SEARCHED || first.group() == null
        ? byKeys
        : new ByGroups(run.table.tree(index), windows, byKeys);
  }

  /** Returns the {@link Costs} for one record. */
  final double cost() {
    return cost;
  }

  abstract void apply(Batch batch);

  private static Probe inInsertionOrder(Evaluation run, Window window) {
    if (window.isWhole()) {
      return new ByPosition(0, () -> position -> true);
    } else if (window.group() != null) {
      return new ByPosition(1, () -> withinEnds(window));
    }
    return new ByPosition(
        2 * Costs.RANK,
        () -> position -> window.offsetOf(run.table.insertedKey(position), position) >= 0);
  }

  private static LongPredicate withinEnds(Window group) {
    long lowest = group.positionAt(0);
    long highest = group.positionAt(group.count() - 1);
    return position -> position >= lowest && position <= highest;
  }

  private static KeyTest underAny(List<Window> groups) {
    Set<ByteBuffer> keys = new HashSet<>();
    groups.forEach(
        group -> keys.add(ByteBuffer.wrap(logged(group, requireNonNull(group.group())))));
    return (key, position) -> keys.contains(ByteBuffer.wrap(key));
  }

  /** Returns a key of a window's tree as a record has it. */
  private static byte[] logged(Window window, byte[] treeKey) {
    return requireNonNull(window.index()).withoutHash(treeKey);
  }

  /** A window of several keys is of a sorted index, or else all of a hashed one. */
  private static KeyTest within(Window window) {
    if (window.isWhole()) {
      return (key, position) -> true;
    } else if (window.group() != null && !window.isCut()) {
      byte[] only = logged(window, requireNonNull(window.group()));
      return (key, position) -> Arrays.equals(key, only);
    }
    byte[] firstKey = logged(window, window.keyAt(0));
    long first = window.positionAt(0);
    byte[] lastKey = logged(window, window.keyAt(window.count() - 1));
    long last = window.positionAt(window.count() - 1);
    return (key, position) ->
        isInOrder(firstKey, first, key, position) && isInOrder(key, position, lastKey, last);
  }

  private static boolean isInOrder(byte[] key, long position, byte[] laterKey, long later) {
    int order = Arrays.compareUnsigned(key, laterKey);
    return order < 0 || (order == 0 && position <= later);
  }

  private interface KeyTest {
    boolean test(byte[] key, long position);
  }

  /** Each kind makes its test at its first use, since planning asks only for the cost. */
  private static final class ByPosition extends Probe {
    private final Supplier<LongPredicate> maker;
    private @Nullable LongPredicate test;

    ByPosition(double cost, Supplier<LongPredicate> maker) {
      super(cost);
      this.maker = maker;
    }

    @Override
    void apply(Batch batch) {
      test = test == null ? maker.get() : test;
      batch.retain(test);
    }
  }

  private static final class ByGroups extends Probe {
    private final CountedTree tree;
    private final List<Window> groups;
    private final Probe byKeys;
    private final List<GroupProbe> probes = new ArrayList<>(1);
    private final List<Consumer<Batch>> tests = new ArrayList<>(1);

    ByGroups(CountedTree tree, List<Window> groups, Probe byKeys) {
      super(Costs.PROBE * groups.size());
      this.tree = tree;
      this.groups = groups;
      this.byKeys = byKeys;
    }

    @Override
    void apply(Batch batch) {
      boolean quick = true;
      for (int i = 0; i < groups.size(); i++) {
        if (i == probes.size()) {
          add(groups.get(i));
        }
        quick &= probes.get(i).expect(batch.alive().cardinality());
      }
      if (quick || byKeys.cost() > Costs.DESCENT * groups.size()) {
        batch.retainAny(tests);
      } else {
        byKeys.apply(batch);
      }
    }

    private void add(Window group) {
      GroupProbe probe = tree.group(requireNonNull(group.group()), group.count());
      Consumer<Batch> test = batch -> probe.retain(batch.positions(), batch.alive());
      LongPredicate ends = group.isCut() ? withinEnds(group) : null;
      probes.add(probe);
      tests.add(ends == null ? test : test.andThen(batch -> batch.retain(ends)));
    }
  }

  private static final class ByKeys extends Probe {
    private final Evaluation run;
    private final IndexDef index;
    private final Supplier<KeyTest> maker;
    private @Nullable KeyTest test;

    ByKeys(Evaluation run, IndexDef index, Supplier<KeyTest> maker) {
      super(Costs.row(run.table));
      this.run = run;
      this.index = index;
      this.maker = maker;
    }

    @Override
    void apply(Batch batch) {
      KeyTest made = test == null ? maker.get() : test;
      test = made;
      run.visitRows(
          batch.positions(), batch.alive(), (row, i) -> batch.alive().set(i, hasKey(row, made)));
    }

    private boolean hasKey(Row row, KeyTest wanted) {
      for (byte[] key : row.keysIn(index)) {
        if (wanted.test(key, row.position())) {
          return true;
        }
      }
      return false;
    }
  }
}
