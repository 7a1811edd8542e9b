package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What can be combined and how far. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CombiningTest {
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value);
  private static final HashIndex<Long, Long> SMALL =
      Index.hashed("small", KeyType.LONG, (Long value) -> value < 50 ? value : null);

  private final Store store = Store.inMemory();
  private final Table<Long, Long> table = filled(store, "t");
  private final View<Long, Long> all = table.inserted();

  private static Table<Long, Long> filled(Store store, String name) {
    Table<Long, Long> table = store.table(name, KeyType.LONG, Codec.LONG, ORDER, SMALL);
    LongStream.range(0, 100).forEach(n -> table.put(n, n));
    return table;
  }

  @AfterEach
  void close() {
    store.close();
  }

  private static List<ThrowingCallable> combinings(View<Long, Long> one, View<Long, Long> other) {
    return List.of(
        () -> one.and(other),
        () -> one.or(other),
        () -> one.except(other),
        () -> one.filter(value -> true).and(other));
  }

  private static void assertRefused(View<Long, Long> one, View<Long, Long> other, String cause) {
    for (ThrowingCallable call : combinings(one, other)) {
      assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
    }
  }

  @Test
  void viewsOfOtherTablesAndStoresAreRefused() {
    assertRefused(all, filled(store, "u").inserted(), "one of table 'u'");
    try (Store other = Store.inMemory()) {
      assertRefused(all, filled(other, "t").inserted(), "different stores");
    }
    store.dropTable("t");
    assertRefused(filled(store, "t").inserted(), all, "another table 't'");
  }

  @Test
  void viewsOfOtherSnapshotsAreRefused() {
    try (Snapshot one = store.snapshot();
        Snapshot other = store.snapshot()) {
      View<Long, Long> then = one.table(table).inserted();
      assertRefused(then, other.table(table).inserted(), "different snapshots");
      assertRefused(then, all, "live table");
      assertRefused(all, then, "live table");
      table.clear();
      assertThat(then.and(one.table(table).by(SMALL).all()).count()).isEqualTo(50);
    }
  }

  @Test
  void aTableThatIsOpenedTwiceIsOneTable() {
    assertThat(all.and(filled(store, "t").by(SMALL).equalTo(3L)).keys()).containsExactly(3L);
  }

  @Test
  @SuppressWarnings("unchecked")
  void aViewOfTheUsersOwnAndNullAreRefused() {
    View<Long, Long> own =
        (View<Long, Long>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {View.class},
                (proxy, method, arguments) -> method.invoke(all, arguments));
    assertRefused(all, own, own.getClass().getName());
    for (ThrowingCallable call : combinings(all, null)) {
      assertThatNullPointerException().isThrownBy(call).withMessage("other");
    }
    assertThatNullPointerException().isThrownBy(() -> all.filter(null)).withMessage("test");
    assertThatNullPointerException()
        .isThrownBy(() -> table.by(SMALL).anyOf(null))
        .withMessage("keys");
    assertThatNullPointerException()
        .isThrownBy(() -> table.by(SMALL).anyOf(Arrays.asList(1L, null)))
        .withMessageContaining("key");
  }

  private static View<Long, Long> repeat(
      int times, View<Long, Long> start, UnaryOperator<View<Long, Long>> step) {
    return Stream.iterate(start, step).skip(times).findFirst().orElseThrow();
  }

  @Test
  void viewsNest64Deep() {
    View<Long, Long> even = all.filter(value -> value % 2 == 0);
    View<Long, Long> deep = repeat(64, even, all::except);
    assertThat(deep.keys()).isEqualTo(even.keys());
    assertThatThrownBy(() -> all.and(deep))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("65 deep");
  }

  @Test
  void nestedWindowsAndAlternativesDoNotMultiplyTheWork() {
    View<Long, Long> none = table.by(SMALL).equalTo(-1L);
    assertThat(repeat(60, all, view -> table.by(ORDER).and(view).skip(1)).count()).isEqualTo(40);
    View<Long, Long> mixed = repeat(30, table.by(SMALL).all(), view -> all.and(view.or(none)));
    assertThat(mixed.count()).isEqualTo(50);
    assertThat(mixed.last().getKey()).isEqualTo(49);
    assertThat(mixed.explain()).contains("small");
  }

  @Test
  void aViewThatDoublesMeetsTheLimitOnParts() {
    assertThat(repeat(13, all, view -> view.and(view)).count()).isEqualTo(100);
    assertThatThrownBy(() -> repeat(14, all, view -> view.or(view)))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("10000");
  }

  @Test
  void everyMethodWorksOnAChainOfOrsAsLongAsTheLimit() throws InterruptedException {
    View<Long, Long> chain =
        LongStream.range(0, 10_000)
            .mapToObj(n -> table.by(SMALL).equalTo(2 * n))
            .reduce(View::or)
            .orElseThrow();
    assertThat(chain.count()).isEqualTo(25);
    assertThatThrownBy(() -> chain.or(all)).isInstanceOf(LimitException.class);
    assertThat(chain.last().getKey()).isEqualTo(48);
    assertThat(chain.pollLast().getKey()).isEqualTo(48);
    assertThat(chain.takeFirst(Duration.ZERO).getKey()).isZero();
  }

  @Test
  void anyOfTakesUpTo100000KeysAndKeepsItsOwnCopy() {
    List<Long> keys = new ArrayList<>(LongStream.range(40, 100_040).boxed().toList());
    View<Long, Long> view = table.by(SMALL).anyOf(keys);
    keys.add(0L);
    assertThat(view.keys()).isEqualTo(LongStream.range(40, 50).boxed().toList());
    assertThatThrownBy(() -> table.by(SMALL).anyOf(keys))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("100001 keys");
    assertThat(table.by(SMALL).anyOf(List.of(7L, 3L, 7L, 99L)).keys()).containsExactly(3L, 7L);
    assertThat(table.by(SMALL).anyOf(List.of()).count()).isZero();
  }

  @Test
  void aCombinedViewFailsOnceAnyOfItsIndexesIsDropped() {
    View<Long, Long> group = table.by(SMALL).equalTo(1L);
    List<View<Long, Long>> views =
        List.of(
            all.and(group),
            all.or(group),
            all.except(group),
            all.limit(0).and(group),
            table.by(SMALL).all(),
            table.by(SMALL).anyOf(List.of()));
    store.dropIndex("t", "small");
    for (View<Long, Long> view : views) {
      assertThatThrownBy(view::count)
          .isInstanceOf(SchemaException.class)
          .hasMessageContaining("small");
    }
  }

  @Test
  void explainNamesTheIndexThatLeadsAndItsSize() {
    store.transaction(() -> LongStream.range(100, 5000).forEach(n -> table.put(n, n)));
    assertThat(table.by(ORDER).and(table.by(SMALL).anyOf(List.of(1L, 2L))).explain().lines())
        .first()
        .asString()
        .contains("small", "2 entries");
    assertThat(table.by(ORDER).atLeast(4993L).explain()).contains("order", "7 entries");
  }
}
