package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A first read waits for no library that it does not need. */
class FirstReadTest {
  /** It runs in a class loader of its own. */
  public static final class Reader {
    public record Note(String text) {}

    public static String read(Path directory) {
      try (Store store = Store.open(directory, Options.defaults().readOnly())) {
        return store.table("notes", KeyType.INT, Codec.json(Note.class)).get(1).text();
      }
    }

    private Reader() {}
  }

  @Test
  void neitherTheCacheNorMapDbsStoreIsLoaded(@TempDir Path directory) throws Exception {
    try (Store store = Store.open(directory)) {
      store.table("notes", KeyType.INT, Codec.json(Reader.Note.class)).put(1, new Reader.Note("a"));
    }
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    List<String> loaded = new CopyOnWriteArrayList<>();
    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            loaded.add(name);
            return super.findClass(name);
          }
        }) {
      Class<?> reader = loader.loadClass(Reader.class.getName());
      assertThat(reader.getMethod("read", Path.class).invoke(null, directory)).isEqualTo("a");
    }
    assertThat(loaded)
        .contains("io.tridex.internal.leaf.HashImage")
        .noneMatch(name -> name.startsWith("org.eclipse.") || name.endsWith(".Caffeine"));
  }
}
