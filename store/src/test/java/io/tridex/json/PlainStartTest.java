package io.tridex.json;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Store;
import io.tridex.testing.tools.CompiledSources;
import io.tridex.testing.tools.RecordingLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program that stores only plain records does not wait for Jackson to start. */
class PlainStartTest {
  private static final String APPLICATION =
      """
      import io.tridex.*;
      import java.util.*;

      public class Shop {
        enum State { OPEN; static final Codec<Order> CODEC = Codec.json(Order.class); }
        private record Order(String team, long cents, State state, List<String> tags) {}

        public static long use() {
          try (Store store = Store.inMemory()) {
            Table<Long, Order> orders = store.table("orders", KeyType.LONG, State.CODEC,
                Index.hashed("team", KeyType.STRING), Index.sorted("cents", KeyType.LONG, Order::cents));
            orders.put(1L, new Order("red", 5, State.OPEN, List.of("a")));
            return orders.get(1L).cents();
          }
        }
      }
      """;

  @Test
  void aPlainRecordNeedsNoMapperAndNoParser(@TempDir Path classes) throws Exception {
    Path source = Files.writeString(classes.resolve("Shop.java"), APPLICATION);
    CompiledSources.of(List.of(source), classes).close();
    RecordingLoader loader = new RecordingLoader(classes);
    try (loader) {
      assertThat(loader.loadClass("Shop").getMethod("use").invoke(null)).isEqualTo(5L);
    }
    assertThat(loader.loaded()).contains(Store.class.getName());
    // The verifier loads the exceptions that our code catches.
    assertThat(loader.loaded())
        .filteredOn(name -> name.startsWith("tools.jackson."))
        .isSubsetOf("tools.jackson.core.JacksonException");
  }
}
