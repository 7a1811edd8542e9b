package io.tridex.internal.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map, as an AVL tree in the order of hash codes and then of keys. A change takes
 * O(log n) and shares the rest, so that a version of the store costs nothing to keep, however many
 * tables it has.
 */
final class PersistentMap<K extends Comparable<K>, V> {
  private static final class Node<K, V> {
    final int code;
    final K key;
    final V value;
    final @Nullable Node<K, V> left;
    final @Nullable Node<K, V> right;
    final int height;

    Node(K key, V value, @Nullable Node<K, V> left, @Nullable Node<K, V> right) {
      this.code = key.hashCode();
      this.key = key;
      this.value = value;
      this.left = left;
      this.right = right;
      this.height = 1 + Math.max(height(left), height(right));
    }

    Node<K, V> over(@Nullable Node<K, V> newLeft, @Nullable Node<K, V> newRight) {
      return new Node<>(key, value, newLeft, newRight);
    }
  }

  private final @Nullable Node<K, V> root;

  PersistentMap() {
    this(null);
  }

  private PersistentMap(@Nullable Node<K, V> root) {
    this.root = root;
  }

  @Nullable V get(K key) {
    for (Node<K, V> node = root; node != null; ) {
      int order = compare(key, node);
      if (order == 0) {
        return node.value;
      }
      node = order < 0 ? node.left : node.right;
    }
    return null;
  }

  /** As {@link #get}, with no boxing, where the keys are integers. */
  @Nullable V getInt(int key) {
    Node<K, V> node = root;
    while (node != null && node.code != key) {
      node = key < node.code ? node.left : node.right;
    }
    return node == null ? null : node.value;
  }

  private int compare(K key, Node<K, V> node) {
    int order = Integer.compare(key.hashCode(), node.code);
    return order != 0 ? order : key.compareTo(node.key);
  }

  /** Returns the map with a key's value set, or without the key if the value is null. */
  PersistentMap<K, V> with(K key, @Nullable V value) {
    return new PersistentMap<>(with(root, key, value));
  }

  private @Nullable Node<K, V> with(@Nullable Node<K, V> node, K key, @Nullable V value) {
    if (node == null) {
      return value == null ? null : new Node<>(key, value, null, null);
    }
    int order = compare(key, node);
    if (order < 0) {
      return balanced(node, with(node.left, key, value), node.right);
    } else if (order > 0) {
      return balanced(node, node.left, with(node.right, key, value));
    } else if (value != null) {
      return new Node<>(key, value, node.left, node.right);
    } else if (node.right == null) {
      return node.left;
    }
    Node<K, V> next = node.right;
    while (next.left != null) {
      next = next.left;
    }
    return balanced(next, node.left, with(node.right, next.key, null));
  }

  /** Joins two trees, whose heights differ by at most two, under the entry of {@code top}. */
  private Node<K, V> balanced(
      Node<K, V> top, @Nullable Node<K, V> left, @Nullable Node<K, V> right) {
    if (left != null && left.height > height(right) + 1) {
      if (height(left.left) >= height(left.right)) {
        return left.over(left.left, top.over(left.right, right));
      }
      Node<K, V> inner = requireNonNull(left.right);
      return inner.over(left.over(left.left, inner.left), top.over(inner.right, right));
    } else if (right != null && right.height > height(left) + 1) {
      if (height(right.right) >= height(right.left)) {
        return right.over(top.over(left, right.left), right.right);
      }
      Node<K, V> inner = requireNonNull(right.left);
      return inner.over(top.over(left, inner.left), right.over(inner.right, right.right));
    }
    return top.over(left, right);
  }

  private static int height(@Nullable Node<?, ?> node) {
    return node == null ? 0 : node.height;
  }

  /** Returns the values in the tree's order, which for integers is theirs. O(n). */
  List<V> values() {
    List<V> values = new ArrayList<>();
    addValues(root, values);
    return values;
  }

  private void addValues(@Nullable Node<K, V> node, List<V> values) {
    if (node != null) {
      addValues(node.left, values);
      values.add(node.value);
      addValues(node.right, values);
    }
  }
}
