package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.tools.CompiledSources;
import java.io.File;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application that has been undeployed can be collected, wherever Tridex is loaded from. */
class ClassLoaderTest {
  private static final String APPLICATION =
      """
      import com.fasterxml.jackson.annotation.*;
      import io.tridex.*;
      import java.lang.annotation.*;
      import java.util.*;
      import tools.jackson.core.type.TypeReference;

      public class Shop {
        @Retention(RetentionPolicy.RUNTIME) @interface Audited {}
        sealed interface State {}
        enum Open implements State { YES }
        @Audited record Item(@Audited String name) {}
        record Order(Map<Item, State> items) {}

        public static void use(Object shared) {
          Store store = shared == null ? Store.inMemory() : (Store) shared;
          Table<Long, Item> items = store.table("items", KeyType.LONG, Codec.json(Item.class),
              Index.hashed("name", KeyType.STRING, Item::name));
          items.put(1L, new Item("x"));
          items.get(1L);
          Codec.json(new TypeReference<List<Order>>() {})
              .encode(List.of(new Order(Map.of(new Item("x"), Open.YES))));
          Codec.json(String.class).encode("a class of the JDK");
          try {
            Codec.json(Map.class).encode(Map.of("refused", new Item("x")));
          } catch (IllegalArgumentException expected) {
            if (shared == null) store.close();
          }
        }

        public static void query(Object shared) throws InterruptedException {
          Store store = shared == null ? Store.inMemory() : (Store) shared;
          SortedIndex<String, Tuple> open = Index.sorted("open", KeyType.tuple(KeyType.ofEnum(Open.class)),
              (String text) -> Tuple.of(Open.YES)).summing(text -> text.length());
          Table<Open, String> texts = store.table("texts", KeyType.ofEnum(Open.class), Codec.STRING, open);
          texts.put(Open.YES, "x");
          View<Open, String> some = texts.by(open).and(texts.inserted()).filter(text -> text.length() > 0);
          some.sum();
          some.iterator().next();
          texts.getAll(List.of(Open.YES));
          some.filter(text -> false).takeFirst(java.time.Duration.ofMillis(20));
          if (shared == null) store.close();
        }

        public static void linkARecord(Object unused) {
          record Decoy(Open open) {}
          Decoy decoy = new Decoy(Open.YES);
          decoy.equals(decoy.toString() + decoy.hashCode());
        }

        public static void indexText(Object store) {
          ((Store) store).table("texts", KeyType.LONG, Codec.STRING,
              Index.hashed("length", KeyType.INT, (String text) -> text.length()));
        }
      }
      """;

  @TempDir static Path classes;

  @BeforeAll
  static void compile() throws IOException {
    Path source = Files.writeString(classes.resolve("Shop.java"), APPLICATION);
    CompiledSources.of(List.of(source), classes).close();
  }

  private static Reference<ClassLoader> run(String method, Store shared) throws Exception {
    URL[] urls = {classes.toUri().toURL()};
    return run(new URLClassLoader(urls, Store.class.getClassLoader()), method, shared);
  }

  private static Reference<ClassLoader> run(URLClassLoader loader, String method, Store shared)
      throws Exception {
    try (loader) {
      loader.loadClass("Shop").getMethod(method, Object.class).invoke(null, shared);
      return new WeakReference<>(loader);
    }
  }

  private static void assertCollected(Reference<ClassLoader> loader) throws Exception {
    // The JDK itself keeps the last record class whose generated methods it has linked.
    run("linkARecord", null);
    for (int i = 0; i < 8 && !loader.refersTo(null); i++) {
      System.gc();
      Thread.sleep(20);
    }
    assertThat(loader.get()).isNull();
  }

  @Test
  void aSharedTridexKeepsNoApplication() throws Exception {
    // Another application holds a codec for a class that both use.
    Codec<?> others = Codec.json(Map.class);
    try {
      assertCollected(run("use", null));
    } finally {
      Reference.reachabilityFence(others);
    }
  }

  @Test
  void aTridexInsideTheApplicationGoesWithIt() throws Exception {
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      // Kotlin's reflection, which that module uses, holds its own class loader softly.
      if (!entry.contains("jackson-module-kotlin")) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    ClassLoader parent = ClassLoader.getPlatformClassLoader();
    for (String method : List.of("use", "query")) {
      assertCollected(run(new URLClassLoader(urls.toArray(URL[]::new), parent), method, null));
    }
  }

  @Test
  void aStoreLetsGoOfAnApplicationThatIsDeployedAgain() throws Exception {
    try (Store store = Store.inMemory()) {
      Reference<ClassLoader> first = run("use", store);
      run("use", store);
      assertCollected(first);
    }
  }

  @Test
  void aStoreKeepsNoFilterWeightOrEnumOfAnApplicationThatIsDeployedAgain() throws Exception {
    try (Store store = Store.inMemory()) {
      Reference<ClassLoader> first = run("query", store);
      run("query", store);
      assertCollected(first);
    }
  }

  @Test
  void aStoreLetsGoOfTheFunctionOfADroppedIndex() throws Exception {
    try (Store store = Store.inMemory()) {
      Reference<ClassLoader> first = run("indexText", store);
      store.dropIndex("texts", "length");
      assertCollected(first);

      Reference<ClassLoader> second = run("indexText", store);
      store.transaction(() -> store.dropIndex("texts", "length"));
      store.table("next", KeyType.LONG, Codec.STRING);
      assertCollected(second);
    }
  }

  @Test
  void aStoreLetsGoOfADroppedTableAndOfAllWhenClosed() throws Exception {
    Store store = Store.inMemory();
    Reference<ClassLoader> second;
    try (store) {
      Reference<ClassLoader> first = run("use", store);
      store.dropTable("items");
      assertCollected(first);
      second = run("use", store);
    }
    assertCollected(second);
    assertThat(store.options()).isNotNull();
  }

  @Test
  void aDropThatIsUndoneKeepsTheFunction() {
    try (Store store = Store.inMemory()) {
      HashIndex<String, Integer> length = Index.hashed("length", KeyType.INT, String::length);
      Table<Long, String> table = store.table("texts", KeyType.LONG, Codec.STRING, length);
      assertThatIllegalStateException()
          .isThrownBy(
              () ->
                  store.transaction(
                      () -> {
                        store.dropIndex("texts", "length");
                        throw new IllegalStateException();
                      }));
      store.table("next", KeyType.LONG, Codec.STRING);
      table.put(1L, "abc");
      assertThat(table.by(length).equalTo(3).count()).isOne();
    }
  }
}
