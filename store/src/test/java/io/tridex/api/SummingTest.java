package io.tridex.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.SchemaException;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Tunings;
import java.time.Duration;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Which views have sums, and what becomes of them as records and declarations change. */
class SummingTest {
  record Sale(String shop, long cents, long items) {}

  private static final SortedIndex<Sale, String> SHOP = Index.sorted("shop", KeyType.STRING);
  private static final SortedIndex<Sale, String> CENTS = SHOP.summing(Sale::cents);

  private final SimulatedDisk disk = new SimulatedDisk(1);
  private Store store = open();

  private Store open() {
    return Bridge.open(disk, Options.defaults(), Tunings.small(false, 1));
  }

  private void reopen() {
    store.close();
    store = open();
  }

  @AfterEach
  void close() {
    assertThat(store.verify().problems()).isEmpty();
    store.close();
  }

  @SafeVarargs
  private Table<Integer, Sale> sales(Index<Sale, ?>... indexes) {
    return store.table("sales", KeyType.INT, Codec.json(Sale.class), indexes);
  }

  @SafeVarargs
  private Table<Integer, Sale> threeSales(Index<Sale, ?>... indexes) {
    Table<Integer, Sale> sales = sales(indexes);
    sales.put(1, new Sale("a", 100, 1));
    sales.put(2, new Sale("b", 20, 2));
    sales.put(3, new Sale("c", 3, 4));
    return sales;
  }

  private static void assertNoSum(View<?, ?> view) {
    assertThatThrownBy(view::sum)
        .isInstanceOf(SchemaException.class)
        .hasMessageContainingAll("'sales'", "summing");
  }

  @Test
  void aViewHasTheWeightsOfItsFirstSummingIndex() {
    SortedIndex<Sale, Long> items =
        Index.<Sale, Long>sorted("items", KeyType.LONG).summing("items");
    SortedIndex<Sale, Long> plain = Index.sorted("cents", KeyType.LONG);
    Table<Integer, Sale> sales = threeSales(CENTS, items, plain);
    View<Integer, Sale> a = sales.by(CENTS).equalTo("a");
    assertThat(sales.by(CENTS).and(sales.by(items)).sum()).isEqualTo(123);
    assertThat(sales.by(items).and(sales.by(CENTS)).sum()).isEqualTo(7);
    assertThat(sales.by(plain).limit(2).and(sales.by(items)).and(sales.by(CENTS)).sum())
        .isEqualTo(6);
    assertThat(a.or(sales.by(CENTS).atMost("b")).sum()).isEqualTo(120);
    assertThat(sales.by(items).except(a).sum()).isEqualTo(6);
    assertThat(sales.by(CENTS).equalTo("z").sum()).isZero();
    assertNoSum(sales.inserted());
    assertNoSum(sales.by(plain));
    assertNoSum(sales.by(plain).limit(0));
    assertNoSum(sales.inserted().except(a));
    assertNoSum(a.or(sales.by(items)));
    assertNoSum(a.or(sales.inserted()));
  }

  @Test
  void onlyTheWholeSumMustFitALong() {
    Table<Integer, Sale> sales = sales(CENTS);
    long[] weights = {Long.MAX_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, Long.MIN_VALUE, 7};
    for (int i = 0; i < weights.length; i++) {
      sales.put(i, new Sale("a", weights[i], 0));
    }
    for (View<Integer, Sale> view : List.of(sales.by(CENTS), sales.by(CENTS).filter(s -> true))) {
      assertThat(view.sum()).isEqualTo(5);
      assertThat(view.limit(3).sum()).isEqualTo(Long.MAX_VALUE - 1);
      for (View<Integer, Sale> beyond : List.of(view.limit(2), view.skip(2))) {
        assertThatThrownBy(beyond::sum)
            .isInstanceOf(ArithmeticException.class)
            .hasMessageContaining("long");
      }
    }
  }

  @Test
  void aRecordCountsUnderEachOfItsKeysAndIsNotWeighedWithoutOne() {
    SortedIndex<Sale, Integer> letter =
        Index.sortedEach("letter", KeyType.INT, (Sale sale) -> sale.shop.chars().boxed().toList())
            .summing(sale -> sale.cents / sale.shop.length());
    Table<Integer, Sale> sales = sales(letter);
    sales.put(1, new Sale("", 5, 0));
    sales.put(2, new Sale("abc", 30, 0));
    assertThat(sales.by(letter).sum()).isEqualTo(30);
    assertThat(sales.by(letter).and(sales.inserted()).sum()).isEqualTo(30);
    assertThat(sales.inserted().and(sales.by(letter)).sum()).isEqualTo(10);
  }

  @Test
  void theWeightFollowsEveryKindOfWrite() {
    Table<Integer, Sale> sales = threeSales(CENTS);
    sales.update(1, sale -> new Sale("a", 500, 1));
    sales.rekey(2, 9);
    sales.moveToFront(3);
    sales.moveAfter(9, 3);
    sales.expire(1, Duration.ofDays(1));
    assertThat(sales.by(CENTS).sum()).isEqualTo(523);
    sales.remove(9);
    store.compact();
    reopen();
    assertThat(sales(CENTS).by(CENTS).sum()).isEqualTo(503);
  }

  @Test
  void aFunctionThatThrowsRefusesTheWriteOrTheIndex() {
    SortedIndex<Sale, String> each = SHOP.summing(sale -> sale.cents / (sale.items - 2));
    Table<Integer, Sale> sales = threeSales(CENTS);
    assertThatThrownBy(() -> sales(each.version(2))).isInstanceOf(ArithmeticException.class);
    assertThat(sales.by(CENTS).sum()).isEqualTo(123);
    sales.remove(2);
    sales(each.version(2));
    assertThatThrownBy(() -> sales.put(1, new Sale("a", 1, 2)))
        .isInstanceOf(ArithmeticException.class);
    assertThat(sales.by(each).sum()).isEqualTo(-99);
  }

  @Test
  void aChangedFunctionNeedsANewVersion() {
    threeSales(CENTS);
    reopen();
    SortedIndex<Sale, String> changed = SHOP.summing(Sale::items);
    assertThatThrownBy(() -> sales(changed))
        .isInstanceOf(SchemaException.class)
        .hasMessageContainingAll("'shop'", "weights", "version(2)");
    assertThat(sales(changed.version(2)).by(changed).sum()).isEqualTo(7);
  }

  @Test
  void weightsFromAFunctionNeedTheApplication() {
    threeSales(CENTS);
    byte[] sale = "{\"shop\":\"d\",\"cents\":4000}".getBytes(UTF_8);
    store.rawTable("sales").put(4, sale);
    reopen();
    assertThatThrownBy(() -> sales())
        .isInstanceOf(SchemaException.class)
        .hasMessageContaining("'shop'");
    RawTable raw = store.rawTable("sales");
    assertThatThrownBy(() -> raw.put(5, sale))
        .isInstanceOf(SchemaException.class)
        .hasMessageContaining("'shop'");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                raw.addIndex(
                    Index.<byte[], Long>sorted("items", KeyType.LONG).summing(v -> v.length)));
    raw.remove(1);
    raw.rekey(2, 8);
    raw.moveToEnd(3);
    assertThat(raw.sortedBy("shop").sum()).isEqualTo(4023);
  }

  @Test
  void weightsFromAFieldAreKeptUpWithoutIt() {
    threeSales(SHOP.summing("cents"));
    reopen();
    RawTable raw = store.rawTable("sales");
    raw.put(4, "{\"shop\":\"d\",\"cents\":4000}".getBytes(UTF_8));
    sales().put(5, new Sale("e", 50_000, 0));
    assertThat(raw.sortedBy("shop").sum()).isEqualTo(54_123);
  }

  @Test
  void aStoredIndexGainsChangesAndLosesItsSums() {
    assertNoSum(threeSales(SHOP).by(SHOP));
    assertInfo(false, null);
    assertThat(sales(CENTS).by(CENTS).sum()).isEqualTo(123);
    assertInfo(true, null);
    assertThat(sales(SHOP.summing("items")).by(SHOP).sum()).isEqualTo(7);
    assertInfo(true, "items");
    assertThat(sales(SHOP.summing("cents").unique()).by(SHOP).sum()).isEqualTo(123);
    assertInfo(true, "cents");
    assertThat(sales(SHOP.summing(Sale::items)).by(SHOP).sum()).isEqualTo(7);
    assertNoSum(sales(SHOP).by(SHOP));
    assertInfo(false, null);
  }

  private void assertInfo(boolean summing, String field) {
    reopen();
    assertThat(store.rawTable("sales").indexes())
        .singleElement()
        .returns(summing, IndexInfo::summing)
        .returns(field, IndexInfo::summedField)
        .returns(List.of("shop"), IndexInfo::fields);
  }

  @Test
  void aBadDeclarationIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> SHOP.summing(""));
    assertThatNullPointerException().isThrownBy(() -> SHOP.summing((String) null));
    assertThatNullPointerException().isThrownBy(() -> SHOP.summing((ToLongFunction<Sale>) null));
    SortedIndex<Long, Long> number = Index.sorted("number", KeyType.LONG, (Long n) -> n);
    Table<Integer, Long> numbers = store.table("n", KeyType.INT, Codec.LONG, number.summing("n"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> numbers.put(1, 5L))
        .withMessageContaining("not valid JSON");
  }
}
