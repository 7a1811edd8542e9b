package io.tridex.internal.json;

import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/** The part of a {@link Comparison} for arrays, collections and maps, whatever implements them. */
final class Containers {
  /** A map's entry, or a set's element with no value. */
  private record Member(@Nullable Object key, @Nullable Object value) {}

  private final Comparison comparison;
  private final Shapes shapes;

  Containers(Comparison comparison, Shapes shapes) {
    this.comparison = comparison;
    this.shapes = shapes;
  }

  static boolean areAlike(Object value, Object copy) {
    return value instanceof Map ? copy instanceof Map : isSequence(value) && isSequence(copy);
  }

  private static boolean isSequence(Object value) {
    return value instanceof Collection || value.getClass().isArray();
  }

  @Nullable Difference between(Object value, Object copy) {
    if (losesOrder(value, copy)) {
      return Advice.ordered();
    } else if (value instanceof Map<?, ?> map) {
      return unordered(members(map), members((Map<?, ?>) copy), true);
    } else if (value.getClass().isArray()
        && !(value instanceof Object[])
        && Objects.deepEquals(value, copy)) {
      return null;
    }
    Collection<?> elements = elements(value);
    Collection<?> copies = elements(copy);
    boolean anyOrder = copy instanceof Set ? !(value instanceof List) : isHeap(copy);
    if (anyOrder) {
      return unordered(members(elements), members(copies), false);
    } else if (elements.size() != copies.size()) {
      return Advice.resized(elements.size(), copies.size());
    }
    Iterator<?> others = copies.iterator();
    int index = 0;
    for (Object element : elements) {
      Difference difference = comparison.between(element, others.next());
      if (difference != null) {
        return difference.in("[" + index + "]");
      }
      index++;
    }
    return null;
  }

  /** Order counts where the copy's type promises one. Any other is the implementation's own. */
  private static boolean losesOrder(Object value, Object copy) {
    if (isHeap(value) && copy instanceof Queue && !isHeap(copy)) {
      return true;
    }
    return (copy instanceof SortedSet || copy instanceof SortedMap || isHeap(copy))
        && hasComparator(value)
        && !hasComparator(copy);
  }

  private static boolean isHeap(Object container) {
    return container instanceof PriorityQueue || container instanceof PriorityBlockingQueue;
  }

  private static boolean hasComparator(Object container) {
    Comparator<?> comparator = null;
    if (container instanceof SortedSet<?> set) {
      comparator = set.comparator();
    } else if (container instanceof SortedMap<?, ?> map) {
      comparator = map.comparator();
    } else if (container instanceof PriorityQueue<?> queue) {
      comparator = queue.comparator();
    } else if (container instanceof PriorityBlockingQueue<?> queue) {
      comparator = queue.comparator();
    }
    // The second is Guava's natural order.
    return comparator != null
        && !comparator.equals(Comparator.naturalOrder())
        && !comparator.getClass().getSimpleName().equals("NaturalOrdering");
  }

  private static Collection<?> elements(Object sequence) {
    if (sequence instanceof Collection<?> collection) {
      return collection;
    }
    return new AbstractList<@Nullable Object>() {
      @Override
      public @Nullable Object get(int index) {
        return Array.get(sequence, index);
      }

      @Override
      public int size() {
        return Array.getLength(sequence);
      }
    };
  }

  private static List<Member> members(Map<?, ?> map) {
    List<Member> members = new ArrayList<>(map.size());
    map.forEach((key, value) -> members.add(new Member(key, value)));
    return members;
  }

  private static List<Member> members(Collection<?> elements) {
    return elements.stream().map(element -> new Member(element, null)).toList();
  }

  /** Pairs members by their equal keys, what is left by its JSON, and the rest by trying. */
  private @Nullable Difference unordered(List<Member> members, List<Member> copies, boolean isMap) {
    if (members.size() != copies.size()) {
      return Advice.resized(members.size(), copies.size());
    }
    List<Member> left = members;
    List<Member> others = copies;
    List<Function<Member, @Nullable Object>> groupings =
        List.of(Member::key, this::jsonOfKey, member -> "");
    for (Function<Member, @Nullable Object> grouping : groupings) {
      Map<@Nullable Object, Queue<Member>> groups = new HashMap<>();
      for (Member copy : others) {
        groups.computeIfAbsent(grouping.apply(copy), key -> new ArrayDeque<>(1)).add(copy);
      }
      List<Member> unpaired = new ArrayList<>();
      for (Member member : left) {
        Queue<Member> group = groups.get(grouping.apply(member));
        if (group == null || group.isEmpty()) {
          unpaired.add(member);
          continue;
        }
        Difference difference = takeMatch(member, group, isMap);
        if (difference != null) {
          return difference;
        }
      }
      if (unpaired.isEmpty()) {
        break;
      }
      left = unpaired;
      others = groups.values().stream().flatMap(Queue::stream).toList();
    }
    return null;
  }

  /** Removes the member's copy from the candidates, or returns how it differs from the first. */
  private @Nullable Difference takeMatch(Member member, Queue<Member> candidates, boolean isMap) {
    Difference first = null;
    for (Iterator<Member> each = candidates.iterator(); each.hasNext(); ) {
      Member copy = each.next();
      Difference difference = comparison.between(member.key(), copy.key());
      if (difference != null) {
        difference = difference.in(isMap ? "[a key]" : "[an element]");
      } else {
        difference = comparison.between(member.value(), copy.value());
        if (difference == null) {
          each.remove();
          return null;
        }
        difference = difference.in("[" + member.key() + "]");
      }
      first = first == null ? difference : first;
    }
    return first;
  }

  private @Nullable Object jsonOfKey(Member member) {
    try {
      return member.key() == null ? null : shapes.json(member.key());
    } catch (JacksonException onlyWrittenAsPartOfItsOwner) {
      return null;
    }
  }
}
