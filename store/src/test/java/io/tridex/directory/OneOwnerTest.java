package io.tridex.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.error.StoreLockedException;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Threads;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Other processes stay out although this one drops its lock, and no stale owner is in their way.
 */
@EnabledOnOs(OS.LINUX)
class OneOwnerTest {
  private static final int INODE = 2;
  private static final int PLACE = 3;
  private static ChildJvm rival;

  @TempDir Path directory;

  @BeforeAll
  static void startRival() throws IOException {
    rival = new ChildJvm(Rival.class);
  }

  @AfterEach
  void letGo() throws IOException {
    rival.ask("leave");
  }

  @AfterAll
  static void endRival() {
    rival.close();
  }

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private static boolean rivalCan(String verb, Path target) {
    try {
      String answer = rival.ask(verb + " " + target);
      assertThat(answer).isIn(Rival.IN, Rival.REFUSED);
      return answer.equals(Rival.IN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reading the lock file is all that it takes to drop the lock. */
  private String readRecord() {
    try {
      return Files.readString(directory.resolve("lock.tdx"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void writeRecord(String record) throws IOException {
    try (var file = new RandomAccessFile(directory.resolve("lock.tdx").toFile(), "rw")) {
      file.write(record.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static String withWord(String record, int index, String word) {
    String[] words = record.split(" ", -1);
    words[index] = word;
    return String.join(" ", words);
  }

  /** Returns a record as it would be if its owner were in another container. */
  private static String fromElsewhere(String record) {
    return withWord(record, PLACE, "x".repeat(record.split(" ", -1)[PLACE].length()));
  }

  private void whileDroppingTheLock(Runnable work) {
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> reader =
        Threads.start(
            () -> {
              while (!done.get()) {
                readRecord();
                LockSupport.parkNanos(100_000);
              }
            });
    try {
      work.run();
    } finally {
      done.set(true);
      reader.join();
    }
  }

  private void letRivalIn(String verb) {
    Threads.await(
        "the rival finds the gap", () -> !readRecord().isEmpty() && rivalCan(verb, directory));
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void openersStayOutWhileTheLockIsDroppedAgainAndAgain(boolean ownerIsVisible) throws IOException {
    try (Store store = Store.open(directory)) {
      if (!ownerIsVisible) {
        writeRecord(fromElsewhere(readRecord()));
      }
      whileDroppingTheLock(
          () -> {
            for (int key = 0; key < 10; key++) {
              assertThat(rivalCan(key % 2 == 0 ? "write" : "read", directory)).isFalse();
              table(store).put(key, "mine");
            }
          });
    }
    assertThat(directory.resolve("lock.tdx")).isEmptyFile();
    try (Store store = Store.open(directory)) {
      assertThat(table(store).size()).isEqualTo(10);
    }
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void anIdleStoreTakesADroppedLockAgain(boolean readOnly) {
    Store.open(directory).close();
    Options options = readOnly ? Options.defaults().readOnly() : Options.defaults();
    try (Store unused = Store.open(directory, options)) {
      readRecord();
      Threads.await(
          "the plain lock is refused", () -> !rivalCan("lock", directory) || !rivalLeaves());
      // Renewing opens no gap of its own.
      for (long start = System.nanoTime(); System.nanoTime() - start < 200_000_000; ) {
        assertThat(rivalCan("lock", directory)).isFalse();
      }
    }
    assertThat(rivalCan("lock", directory)).isTrue();
  }

  private static boolean rivalLeaves() {
    try {
      return rival.ask("leave") != null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void nothingIsWrittenWhileAnOldReleaseHoldsTheLock() throws IOException {
    Store store = Store.open(directory);
    table(store).put(1, "mine");
    letRivalIn("lock");

    assertThatThrownBy(() -> table(store).put(2, "lost"))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(directory.toString(), "another writer holds its lock");
    LostStores.closeAfterLoss(store);
    rivalLeaves();
    try (Store again = Store.open(directory)) {
      assertThat(table(again).inserted().keys()).containsExactly(1);
    }
  }

  @Test
  void anOldReaderThatGotInStopsNoWriteAndLetsNoWriterIn() {
    try (Store store = Store.open(directory)) {
      letRivalIn("share");
      table(store).put(1, "mine");

      assertThat(rivalCan("lock", directory)).isFalse();
      table(store).put(2, "mine");
    }
  }

  @Test
  void noRecordBlocksAnOpeningUnlessItsOwnerHasThisVeryDirectoryOpen(@TempDir Path other)
      throws IOException {
    String record;
    try (Store store = Store.open(directory)) {
      table(store).put(1, "one");
      record = readRecord();
    }
    try (Store unused = Store.open(other)) {
      String ofOther = Files.readString(other.resolve("lock.tdx"));
      for (String stale :
          List.of(
              record, // Its process lives, and has another directory under that descriptor.
              withWord(ofOther, INODE, record.split(" ", -1)[INODE]),
              fromElsewhere(record),
              withWord(record, PLACE + 1, "1"),
              record.substring(0, 30),
              "\0".repeat(100))) {
        writeRecord(stale);
        assertThat(rivalCan("write", directory)).as(stale).isTrue();
        rivalLeaves();
      }
    }
  }

  @Test
  void aCopyOfAnOpenStoreOpensWhileTheOriginalGoesOn(@TempDir Path copy) throws IOException {
    try (Store store = Store.open(directory)) {
      table(store).put(1, "one");
      for (String name : new FileDisk(directory).list()) {
        Files.copy(directory.resolve(name), copy.resolve(name));
      }

      assertThat(rivalCan("write", copy)).isTrue();
      assertThat(rivalCan("write", directory)).isFalse();
      table(store).put(2, "two");
    }
  }

  @Test
  void anotherPathAndAnotherClassLoaderAreRefusedAlthoughTheLockIsDropped(@TempDir Path other)
      throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(":", -1)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    Path link = Files.createSymbolicLink(other.resolve("link"), directory);
    try (Store store = Store.open(directory);
        var loader =
            new URLClassLoader(
                classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      var open = loader.loadClass(Store.class.getName()).getMethod("open", Path.class);
      whileDroppingTheLock(
          () -> {
            assertThatThrownBy(() -> Store.open(link)).isInstanceOf(StoreLockedException.class);
            assertThatThrownBy(() -> open.invoke(null, link))
                .cause()
                .hasMessageContainingAll(link.toString(), "open in this process");
          });
      table(store).put(1, "mine");
    } finally {
      Files.delete(link);
    }
  }
}
