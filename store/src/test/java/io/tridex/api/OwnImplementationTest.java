package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.HashView;
import io.tridex.IndexInfo;
import io.tridex.SortedView;
import io.tridex.Table;
import io.tridex.View;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/**
 * A user's class that implements an interface as release 1.0.0 had it. The methods that it must
 * have are written out here, so that making a later one abstract fails.
 */
class OwnImplementationTest {
  private static final String VIEW =
      "reversed skip limit count first last nth rankOf iterator stream stream cursorAfter keys"
          + " values pollFirst pollLast removeAll page";

  private static final Map<Class<?>, String> RELEASED =
      Map.of(
          View.class,
          VIEW,
          SortedView.class,
          VIEW + " equalTo atLeast greaterThan atMost lessThan between startingWith counts",
          HashView.class,
          "equalTo",
          IndexInfo.class,
          "name keyType sorted unique fields version",
          Table.class,
          "name get containsKey size put put putIfAbsent putAll update compute merge remove clear"
              + " rekey moveToEnd moveToFront nextId expire expireAt persist expiresAt inserted"
              + " by by byKey asMap asSortedMap scan watch");

  /** Returns an object whose only own method is a {@code get} that doubles numbers above 0. */
  private static <T> T own(Class<T> type) {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            method.isDefault()
                ? InvocationHandler.invokeDefault(proxy, method, arguments)
                : arguments[0] instanceof Integer key && key > 0 ? (Object) (2 * key) : null;
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void itNeedsNoFurtherMethod() {
    RELEASED.forEach(
        (type, names) ->
            assertThat(type.getMethods())
                .filteredOn(method -> Modifier.isAbstract(method.getModifiers()))
                .extracting(Method::getName)
                .containsExactlyInAnyOrder(names.split(" ")));
  }

  @Test
  @SuppressWarnings("unchecked")
  void aLaterMethodSaysWhichClassLacksIt() {
    SortedView<Object, Object, Object> view = own(SortedView.class);
    HashView<Object, Object, Object> groups = own(HashView.class);
    Table<Object, Object> table = own(Table.class);
    assertLacks(view, "and", () -> view.and(view));
    assertLacks(view, "or", () -> view.or(view));
    assertLacks(view, "except", () -> view.except(view));
    assertLacks(view, "filter", () -> view.filter(value -> true));
    assertLacks(view, "explain", view::explain);
    assertLacks(view, "sum", view::sum);
    assertLacks(view, "takeFirst", () -> view.takeFirst(Duration.ZERO));
    assertLacks(view, "awaitFirst", () -> view.awaitFirst(Duration.ZERO));
    assertLacks(view, "pageBefore", () -> view.pageBefore(null, 1));
    assertLacks(view, "startingWithText", () -> view.startingWithText(""));
    assertLacks(view, "counts(int)", () -> view.counts(1));
    assertLacks(groups, "anyOf", () -> groups.anyOf(List.of()));
    assertLacks(groups, "all", groups::all);
    assertLacks(table, "moveBefore", () -> table.moveBefore(1, 2));
    assertLacks(table, "moveAfter", () -> table.moveAfter(1, 2));
  }

  private static void assertLacks(Object own, String method, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessage(own.getClass().getName() + " does not implement " + method);
  }

  @Test
  @SuppressWarnings("unchecked")
  void aLaterMethodThatCanBeAnsweredIs() {
    Table<Integer, Integer> table = own(Table.class);
    assertThat(table.getAll(List.of(3, 0, 1))).hasToString("{3=6, 1=2}");
    assertThat(own(IndexInfo.class).summing()).isFalse();
    assertThat(own(IndexInfo.class).summedField()).isNull();
  }
}
