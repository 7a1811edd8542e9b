package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An inner page: children, with the number of entries below each and the sum of their weights. A
 * radix branch has a fixed size, gaps and no keys. In a B+tree, key i is a lower bound of child i,
 * and key 0 is not consulted.
 */
final class Branch {
  static final long[] NO_KEYS = Slots.empty();

  /** A child's handle and, for a leaf, the header of its image. They go when the branch does. */
  private static final int CHILD_BYTES = 104;

  /** More children than any {@link Geometry} gives a branch. */
  private static final int MOST_CHILDREN = 1 << 10;

  final @Nullable PageHandle[] children;
  final long[] counts;
  long[] keys;
  int size;

  /** The high and the low word of the sum of the weights below each child; null while all are 0. */
  private long @Nullable [] sums;

  Branch(int capacity, int size, long[] keys) {
    this(new PageHandle[capacity], new long[capacity], keys, size);
  }

  private Branch(@Nullable PageHandle[] children, long[] counts, long[] keys, int size) {
    this.children = children;
    this.counts = counts;
    this.keys = keys;
    this.size = size;
  }

  PageHandle child(int index) {
    return requireNonNull(children[index]);
  }

  /** Returns the number of entries below the children before an index. */
  long countBefore(int index) {
    long sum = 0;
    for (int i = 0; i < index; i++) {
      sum += counts[i];
    }
    return sum;
  }

  /** Adds the weights below a run of children to a sum. */
  void addWeights(int from, int to, Sum sum) {
    for (int i = from; i < to && sums != null; i++) {
      sum.add(sums[2 * i], sums[2 * i + 1]);
    }
  }

  /** Notes an entry that comes or goes below a child. */
  void weigh(int index, long weight, boolean removal) {
    if (weight != 0) {
      Sum change = new Sum();
      if (removal) {
        change.subtract(weight);
      } else {
        change.add(weight);
      }
      weigh(index, change);
    }
  }

  /** Adds to the sum of the weights below a child. */
  void weigh(int index, Sum more) {
    if (!more.isZero()) {
      Sum sum = new Sum();
      addWeights(index, index + 1, sum);
      sum.add(more);
      sums()[2 * index] = sum.high();
      sums()[2 * index + 1] = sum.low();
    }
  }

  private long[] sums() {
    if (sums == null) {
      sums = new long[2 * children.length];
    }
    return sums;
  }

  /** Inserts a child that weighs nothing yet; the caller sees to its key. */
  void insert(int index, PageHandle child, long count) {
    if (sums != null) {
      System.arraycopy(sums, 2 * index, sums, 2 * index + 2, 2 * (size - index));
      Arrays.fill(sums, 2 * index, 2 * index + 2, 0);
    }
    System.arraycopy(children, index, children, index + 1, size - index);
    System.arraycopy(counts, index, counts, index + 1, size - index);
    children[index] = child;
    counts[index] = count;
    size++;
  }

  /** Removes a child of a B+tree branch with its key. */
  void remove(int index) {
    size--;
    System.arraycopy(children, index + 1, children, index, size - index);
    System.arraycopy(counts, index + 1, counts, index, size - index);
    if (sums != null) {
      System.arraycopy(sums, 2 * index + 2, sums, 2 * index, 2 * (size - index));
      Arrays.fill(sums, 2 * size, 2 * size + 2, 0);
    }
    children[size] = null;
    Slots.remove(keys, index);
  }

  /** Appends a run of another branch's children; the caller sees to their keys. */
  void append(Branch source, int from, int to) {
    System.arraycopy(source.children, from, children, size, to - from);
    System.arraycopy(source.counts, from, counts, size, to - from);
    if (source.sums != null) {
      System.arraycopy(source.sums, 2 * from, sums(), 2 * size, 2 * (to - from));
    }
    size += to - from;
  }

  Branch copy() {
    Branch copy = new Branch(children.clone(), counts.clone(), keys.clone(), size);
    copy.sums = sums == null ? null : sums.clone();
    return copy;
  }

  int weight() {
    int present = 0;
    for (PageHandle child : children) {
      present += child == null ? 0 : 1;
    }
    return 8 * keys.length + (sums == null ? 12 : 28) * children.length + CHILD_BYTES * present;
  }

  void write(ByteWriter out) {
    out.varint(children.length);
    out.varint(size);
    Slots.write(keys, out);
    for (int i = 0; i < size; i++) {
      PageHandle.write(children[i], out);
      out.varint(counts[i]);
    }
    out.int8(sums == null ? 0 : 1);
    for (int i = 0; i < 2 * size && sums != null; i++) {
      out.signed(sums[i]);
    }
  }

  static Branch read(ByteReader in) {
    try {
      return parse(in);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
  }

  private static Branch parse(ByteReader in) {
    int capacity = in.count(MOST_CHILDREN);
    Branch branch = new Branch(capacity, in.count(capacity), Slots.read(in, capacity));
    ByteReader.expect(Slots.count(branch.keys) == 0 || Slots.count(branch.keys) == branch.size);
    for (int i = 0; i < branch.size; i++) {
      branch.children[i] = PageHandle.read(in);
      branch.counts[i] = in.varint();
      ByteReader.expect(branch.children[i] == null ? branch.counts[i] == 0 : branch.counts[i] >= 0);
    }
    int sums = in.int8() == 0 ? 0 : 2 * branch.size;
    for (int i = 0; i < sums; i++) {
      branch.sums()[i] = in.signed();
    }
    return branch;
  }
}
