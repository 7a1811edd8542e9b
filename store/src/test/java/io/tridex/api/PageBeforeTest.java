package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Page;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paging backwards, on a view of one index and on a combined one with the same entries. */
class PageBeforeTest {
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value / 30);

  private final Store store = Store.inMemory();
  private final Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, ORDER);

  @AfterEach
  void close() {
    store.close();
  }

  /** Returns 10, 20 and so on to 70, with ties in the index. */
  private View<Long, Long> view(boolean combined) {
    LongStream.rangeClosed(1, 7).forEach(n -> table.put(10 * n, 10 * n));
    if (!combined) {
      return table.by(ORDER);
    }
    LongStream.rangeClosed(0, 7).forEach(n -> table.put(10 * n + 5, 10 * n + 5));
    return table.by(ORDER).filter(value -> value % 10 != 5);
  }

  private static List<Long> keys(Page<Long, Long> page) {
    return page.entries().stream().map(Map.Entry::getKey).toList();
  }

  private static String backwards(View<Long, Long> view, int size) {
    List<List<Long>> pages = new ArrayList<>();
    String cursor = null;
    do {
      Page<Long, Long> page = view.pageBefore(cursor, size);
      pages.add(keys(page));
      cursor = page.next();
    } while (cursor != null && pages.size() < 9);
    return pages.toString();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pagesLeadFromTheEndToTheStartEachInTheViewsOrder(boolean combined) {
    View<Long, Long> view = view(combined);
    assertThat(backwards(view, 3)).isEqualTo("[[50, 60, 70], [20, 30, 40], [10]]");
    assertThat(backwards(view.reversed(), 4)).isEqualTo("[[40, 30, 20, 10], [70, 60, 50]]");
    assertThat(backwards(view.skip(1).limit(4), 2)).isEqualTo("[[40, 50], [20, 30]]");
    assertThat(backwards(view.limit(2), Integer.MAX_VALUE)).isEqualTo("[[10, 20]]");
    assertThat(backwards(view.limit(0), 3)).isEqualTo("[[]]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCursorPartsTheViewInTwoThoughItsNeighboursGo(boolean combined) {
    View<Long, Long> view = view(combined);
    for (String cursor : List.of(view.page(null, 4).next(), view.pageBefore(null, 3).next())) {
      assertThat(keys(view.pageBefore(cursor, 2))).containsExactly(30L, 40L);
      assertThat(keys(view.page(cursor, 2))).containsExactly(50L, 60L);
    }
    String cursor = view.pageBefore(null, 3).next();
    table.remove(40L);
    table.remove(50L);
    table.put(1L, 1L);
    assertThat(keys(view.pageBefore(cursor, 9))).containsExactly(10L, 20L, 1L, 30L);
    assertThat(keys(view.page(cursor, 9))).containsExactly(60L, 70L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itRefusesWhatPageDoes(boolean combined) {
    View<Long, Long> view = view(combined);
    assertThatIllegalArgumentException().isThrownBy(() -> view.pageBefore(null, 0));
    for (String cursor :
        List.of("?", view.reversed().page(null, 1).next(), table.inserted().page(null, 1).next())) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> view.pageBefore(cursor, 1))
          .withMessageContaining("cursor");
    }
  }
}
