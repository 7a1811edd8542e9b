package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.testing.tools.RecordingLoader;
import java.nio.file.Path;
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
    RecordingLoader loader = new RecordingLoader();
    try (loader) {
      Class<?> reader = loader.loadClass(Reader.class.getName());
      assertThat(reader.getMethod("read", Path.class).invoke(null, directory)).isEqualTo("a");
    }
    assertThat(loader.loaded())
        .contains("io.tridex.internal.leaf.HashImage")
        .noneMatch(name -> name.startsWith("org.eclipse.") || name.endsWith(".Caffeine"));
  }
}
