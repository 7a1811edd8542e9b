package io.tridex.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.error.StoreLockedException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Disks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may open a real directory, and what must leave it untouched. */
class DirectoryTest {
  private static final Options READ_ONLY = Options.defaults().readOnly();

  @TempDir Path directory;

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private void createStore() {
    try (Store store = Store.open(directory)) {
      store.transaction(() -> IntStream.range(0, 2000).forEach(key -> table(store).put(key, "v")));
    }
  }

  private List<String> fingerprint() throws IOException {
    List<String> lines = new ArrayList<>();
    for (String name : new FileDisk(directory).list()) {
      Path file = directory.resolve(name);
      lines.add(name + Files.getLastModifiedTime(file) + Arrays.hashCode(Files.readAllBytes(file)));
    }
    return lines;
  }

  @Test
  void aWriterExcludesAllOthersInItsProcess() {
    try (Store store = Store.open(directory)) {
      Path alias = directory.resolve(".");
      assertThatThrownBy(() -> Store.open(alias)).isInstanceOf(StoreLockedException.class);
      assertThatThrownBy(() -> Store.open(alias, READ_ONLY))
          .isInstanceOf(StoreLockedException.class);
      table(store).put(1, "still mine");
    }
    try (Store first = Store.open(directory, READ_ONLY)) {
      Store.open(directory, READ_ONLY).close();
      assertThatThrownBy(() -> Store.open(directory)).isInstanceOf(StoreLockedException.class);
      assertThat(table(first).get(1)).isEqualTo("still mine");
    }
  }

  @Test
  void aRefusedOpeningDoesNotDropTheLockAgainstOtherProcesses() throws IOException {
    try (Store store = Store.open(directory)) {
      assertThatThrownBy(() -> Store.open(directory)).isInstanceOf(StoreLockedException.class);
      Bridge.backup(store, new SimulatedDisk(1));
      try (ChildJvm child = new ChildJvm(Holder.class, directory, true)) {
        assertThat(child.readLine()).contains("open in another process");
      }
    }
  }

  @Test
  void aLockOfAnotherCopyOfTheLibrarySurvivesRefusedOpenings() throws IOException {
    createStore();
    // To this copy, another class loader's lock is one that it does not know of.
    try (FileChannel other =
        FileChannel.open(directory.resolve("lock.tdx"), StandardOpenOption.WRITE)) {
      other.lock();
      for (Options options : List.of(READ_ONLY, Options.defaults(), READ_ONLY)) {
        assertThatThrownBy(() -> Store.open(directory, options))
            .isInstanceOf(StoreLockedException.class);
      }
      try (ChildJvm child = new ChildJvm(Holder.class, directory, true)) {
        assertThat(child.readLine()).contains("open in another process");
      }
    }
    Store.open(directory).close();
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void anotherProcessHoldsItsLockUntilItDies(boolean readOnly) throws IOException {
    createStore();
    try (ChildJvm child = new ChildJvm(Holder.class, directory, readOnly)) {
      assertThat(child.readLine()).isEqualTo("open");
      assertThatThrownBy(() -> Store.open(directory))
          .isInstanceOf(StoreLockedException.class)
          .hasMessageContainingAll(directory.toString(), "another process");
      if (readOnly) {
        Store.open(directory, READ_ONLY).close();
      } else {
        assertThatThrownBy(() -> Store.open(directory, READ_ONLY))
            .isInstanceOf(StoreLockedException.class);
      }
    }
    Store.open(directory).close();
  }

  @ParameterizedTest
  @CsvSource({"nothing", "lock.tdx", "checkpoint.tdx"})
  void readingChangesNothingEvenIfItMustRebuildTheIndexes(String missing) throws IOException {
    createStore();
    Files.deleteIfExists(directory.resolve(missing));
    List<String> before = fingerprint();
    Tuning tuning = missing.equals("checkpoint.tdx") ? Tuning.tiny(true, 0) : Tuning.DEFAULT;

    try (Store store = Bridge.open(new FileDisk(directory), READ_ONLY, tuning)) {
      assertThat(table(store).inserted().keys()).hasSize(2000);
      assertThat(store.verify().problems()).isEmpty();
      Bridge.backup(store, new SimulatedDisk(1));
      assertThatThrownBy(() -> table(store).put(1, "no"))
          .isInstanceOf(UnsupportedOperationException.class);
      assertThatThrownBy(store::compact).isInstanceOf(UnsupportedOperationException.class);
    }
    assertThat(fingerprint()).isEqualTo(before);
  }

  @Test
  void readingCreatesNoStore() {
    assertThatThrownBy(() -> Store.open(directory.resolve("absent"), READ_ONLY))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("no Tridex store");
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"notes.txt", "notes.tmp", "log-1.tdx"})
  void aForeignDirectoryIsRefusedAndLeftUntouched(String name) throws IOException {
    Path file = Files.writeString(directory.resolve(name), "mine");
    List<String> before = fingerprint();

    assertThatThrownBy(() -> Store.open(directory))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("not a Tridex store", name);
    assertThatThrownBy(() -> Store.open(file)).hasMessageContaining("not a directory");
    try (Store store = Store.inMemory()) {
      assertThatThrownBy(() -> store.backup(directory)).hasMessageContaining("not empty");
    }
    assertThat(fingerprint()).isEqualTo(before);
  }

  @Test
  void placeholdersLeaveADirectoryEmptyForAStoreABackupAndASalvage() throws IOException {
    List<String> names =
        List.of(".gitkeep", ".keep", ".nfs0001", "._x", "THUMBS.DB", "$RECYCLE.BIN", "@eaDir");
    List<Path> folders =
        List.of(directory.resolve("a"), directory.resolve("b"), directory.resolve("c"));
    for (Path folder : folders) {
      Files.createDirectories(folder.resolve("System Volume Information"));
      for (String name : names) {
        Files.writeString(folder.resolve(name), "mine");
      }
    }
    try (Store store = Store.open(folders.get(0))) {
      table(store).put(1, "one");
      store.backup(folders.get(1));
    }
    assertThat(Store.salvage(folders.get(0), folders.get(2)).ok()).isTrue();

    for (Path folder : folders) {
      try (Store store = Store.open(folder)) {
        assertThat(table(store).get(1)).isEqualTo("one");
      }
      names.forEach(name -> assertThat(folder.resolve(name)).hasContent("mine"));
    }
  }

  @Test
  void aPathInAnotherFileSystemIsRefusedWithAdvice(@TempDir Path other) throws IOException {
    createStore();
    try (FileSystem jar =
            FileSystems.newFileSystem(other.resolve("a.jar"), Map.of("create", true));
        Store store = Store.inMemory()) {
      Path inside = jar.getPath("data");
      for (ThrowingCallable call :
          List.<ThrowingCallable>of(
              () -> Store.open(inside),
              () -> Store.open(inside, READ_ONLY),
              () -> store.backup(inside),
              () -> Store.salvage(directory, inside),
              () -> Store.salvage(inside, other.resolve("saved")))) {
        assertThatThrownBy(call)
            .isInstanceOf(StorageException.class)
            .hasMessageContainingAll("data", "'jar' file system", "ordinary directory");
      }
      assertThat(inside).doesNotExist();
    }
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aBackupBacksOffFromWhoeverTookItsTargetAtTheSameMoment(boolean anotherBackup)
      throws IOException {
    String taken = anotherBackup ? "incomplete.tdx" : "lock.tdx";
    Disk target =
        Disks.intercept(
            new FileDisk(directory),
            (method, arguments, call) -> {
              if (method.equals("createDirectory")) {
                Files.createFile(directory.resolve(taken));
              }
              return call.proceed();
            });
    try (Store store = Store.inMemory()) {
      assertThatThrownBy(() -> Bridge.backup(store, target)).hasMessageContaining("not empty");
    }
    assertThat(new FileDisk(directory).list()).containsExactly(taken);
  }

  @Test
  void aBackupWhoseTargetIsEmptiedMeanwhileFails() {
    Disk target =
        Disks.intercept(
            new FileDisk(directory),
            (method, arguments, call) -> {
              if (method.equals("open")) {
                Files.deleteIfExists(directory.resolve("incomplete.tdx"));
              }
              return call.proceed();
            });
    try (Store store = Store.inMemory()) {
      assertThatThrownBy(() -> Bridge.backup(store, target)).hasMessageContaining("emptied");
    }
  }

  @ParameterizedTest
  @CsvSource({"8, lock.tdx", "8, nothing", "12, nothing"})
  void aNewerFormatOrAnUnknownFlagIsRefusedAndLeftUntouched(int field, String missing)
      throws IOException {
    createStore();
    Files.deleteIfExists(directory.resolve(missing));
    Path segment = directory.resolve("log-000000000001.tdx");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(segment)).putInt(field, 3);
    Files.write(segment, bytes.putInt(36, Checksum.of(bytes.array(), 0, 36)).array());
    List<String> before = fingerprint();

    assertThatThrownBy(() -> Store.open(directory))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("use a newer Tridex");
    assertThat(fingerprint()).isEqualTo(before);
  }

  /** Opens a store and holds it, or prints why it cannot. */
  static final class Holder {
    private Holder() {}

    public static void main(String[] arguments) throws IOException {
      Options options = Boolean.parseBoolean(arguments[1]) ? READ_ONLY : Options.defaults();
      try (Store unused = Store.open(Path.of(arguments[0]), options)) {
        System.out.println("open");
        ChildJvm.awaitParentsEnd();
      } catch (StoreLockedException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
