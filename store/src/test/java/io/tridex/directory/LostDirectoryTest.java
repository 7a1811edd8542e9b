package io.tridex.directory;

import static io.tridex.directory.LostStores.closeAfterLoss;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.Disks;
import io.tridex.testing.tools.Tunings;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A store stays with its directory, and once that is lost it reports and changes nothing more. */
@EnabledOnOs(OS.LINUX)
class LostDirectoryTest {
  private static final String LOG = "log-000000000001.tdx";
  private static final Tuning QUIET = Tunings.with(Tuning.DEFAULT, Map.of("background", false));

  @TempDir Path root;
  private Path directory;

  private interface Deed {
    void to(Path directory) throws IOException;
  }

  enum Mishap {
    DIRECTORY_DELETED("directory is gone", at -> new FileDisk(at).destroy()),
    LOCK_DELETED("lock file was deleted", at -> Files.delete(at.resolve("lock.tdx"))),
    LOCK_REPLACED("lock file was replaced", at -> replace(at.resolve("lock.tdx"))),
    RECORD_REPLACED("another writer has opened", at -> write(at.resolve("lock.tdx"), 0)),
    LOG_DELETED("log was deleted", at -> Files.delete(at.resolve(LOG))),
    LOG_REPLACED("log was replaced", at -> replace(at.resolve(LOG))),
    LOG_CUT("cut short", at -> resize(at.resolve(LOG), 40)),
    LOG_RESIZED("changed its log", at -> resize(at.resolve(LOG), 200_000)),
    LOG_CONTINUED("changed its log", at -> Files.createFile(at.resolve("log-000000000002.tdx")));

    private final String told;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
    private final Deed deed;

    Mishap(String told, Deed deed) {
      this.told = told;
      this.deed = deed;
    }
  }

  private static void replace(Path file) throws IOException {
    Path copy = Files.copy(file, file.resolveSibling(".copy"));
    Files.move(copy, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void write(Path path, long offset) throws IOException {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(offset);
      file.writeLong(-1);
    }
  }

  private static void resize(Path path, long length) throws IOException {
    try (var file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(length);
    }
  }

  @BeforeEach
  void nameTheDirectory() {
    directory = root.resolve("parent/store");
  }

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private static List<Integer> keysIn(Path directory) {
    try (Store store = Store.open(directory)) {
      assertThat(store.verify().problems()).isEmpty();
      return table(store).inserted().keys();
    }
  }

  private static void outwaitLease() throws InterruptedException {
    Thread.sleep(1); // Less than the lease, which a pause between two writes ends.
  }

  private void assertLoss(ThrowingCallable call, String told) {
    assertThatThrownBy(call)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(directory.toString(), "lost its directory", told)
        .matches(thrown -> !Shortage.explains(thrown), "no shortage");
  }

  static Stream<Arguments> mishapsInBothModes() {
    return Stream.of(Mishap.values())
        .flatMap(mishap -> Stream.of(Durability.values()).map(mode -> Arguments.of(mishap, mode)));
  }

  @ParameterizedTest
  @MethodSource("mishapsInBothModes")
  void noCommitIsReportedAndNoFileChangedAfterALoss(Mishap mishap, Durability mode)
      throws Exception {
    Store store = Bridge.open(new FileDisk(directory), Options.defaults().durability(mode), QUIET);
    Table<Integer, String> table = table(store);
    // With ASYNC, enough for appends to go through a mapping.
    IntStream.range(0, mode == Durability.SYNC ? 1 : 600).forEach(key -> table.put(key, "v"));
    mishap.deed.to(directory);
    List<String> before = Disks.contents(directory);
    outwaitLease();

    // Reads of a file that was cut are beyond help, so the key is one that is not looked up.
    assertLoss(() -> table.put(-1, "lost"), mishap.told);
    closeAfterLoss(store);
    assertThat(Disks.contents(directory)).isEqualTo(before);
    assertThat(Disks.heldUnder(root)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Mishap.class)
  void aForceNoticesALossInADirectoryThatHasLongBeenUnchanged(Mishap mishap) throws IOException {
    Disk disk = new FileDisk(directory);
    disk.createDirectory();
    Runnable unlock = disk.lock("lock.tdx", false);
    try (OutputFile log = disk.open(LOG)) {
      log.write(0, new byte[100], 0, 100);
      Files.setLastModifiedTime(directory, FileTime.fromMillis(1));
      log.force();
      mishap.deed.to(directory);
      assertLoss(log::force, mishap.told);
    } finally {
      unlock.run();
    }
  }

  @ParameterizedTest
  @EnumSource(Mishap.class)
  void everyChangeAndEveryForceLooksForItselfAndNeedsNoLeaseToEnd(Mishap mishap)
      throws IOException {
    for (int call = 0; call < 7; call++) {
      directory = root.resolve("store" + call);
      Disk disk = new FileDisk(directory);
      disk.createDirectory();
      Runnable unlock = disk.lock("lock.tdx", false);
      try (OutputFile log = disk.open(LOG);
          OutputFile other = disk.open("other")) {
        log.write(0, new byte[100], 0, 100);
        mishap.deed.to(directory);
        List<ThrowingCallable> calls =
            List.of(
                log::force,
                disk::forceDirectory,
                () -> log.setLength(1),
                () -> other.setLength(1),
                () -> disk.open("new"),
                () -> disk.rename("other", "new"),
                () -> disk.delete("other"));
        assertLoss(calls.get(call), mishap.told);
      } finally {
        unlock.run();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"SYNC, true", "SYNC, false", "ASYNC, true", "ASYNC, false"})
  void theCommitsOfAWriterThatCameAndWentAreKept(Durability mode, boolean killed) throws Exception {
    Store store = Bridge.open(new FileDisk(directory), Options.defaults().durability(mode), QUIET);
    Table<Integer, String> table = table(store);
    table.put(1, "mine");
    long length = Files.size(directory.resolve(LOG));
    try (Store intruder = Bridge.open(Disks.unlocked(directory), Options.defaults(), QUIET)) {
      table(intruder).put(2, "theirs");
    }
    if (killed) {
      resize(directory.resolve(LOG), length); // Only closing cuts the file to size.
    }
    List<String> before = Disks.contents(directory);

    assertLoss(() -> table.put(3, "lost"), "another writer has changed its log");
    closeAfterLoss(store);
    assertThat(Disks.contents(directory)).isEqualTo(before);
    assertThat(keysIn(directory)).containsExactly(1, 2);
  }

  @Test
  void aWriterThatGetsInDuringRecoveryKeepsItsCommits() {
    Store.open(directory).close();
    Disk slow =
        Disks.intercept(
            new FileDisk(directory),
            (method, arguments, call) -> {
              if (method.equals("open")) {
                try (Store other =
                    Bridge.open(Disks.unlocked(directory), Options.defaults(), QUIET)) {
                  table(other).put(1, "theirs");
                }
              }
              return call.proceed();
            });

    assertLoss(() -> Bridge.open(slow, Options.defaults(), QUIET), "changed its log");
    assertThat(keysIn(directory)).containsExactly(1);
  }

  @Test
  void aReaderTakesNoFileOfAWriterThatGotIn() {
    Store.open(directory).close();
    Disk disk = new FileDisk(directory);
    try (Store unused = Bridge.open(disk, Options.defaults().readOnly(), QUIET)) {
      try (Store other = Bridge.open(Disks.unlocked(directory), Options.defaults(), QUIET)) {
        table(other).put(1, "theirs");
      }
      assertLoss(() -> disk.read("checkpoint.tdx"), "changed its log");
    }
  }

  @Test
  void aStoreWhoseDirectoryWasDeletedCanStillBeBackedUp() throws Exception {
    Store store = Store.open(directory);
    table(store).put(1, "one");
    new FileDisk(directory).destroy();
    assertLoss(() -> table(store).put(2, "lost"), "gone");

    store.backup(root.resolve("rescued"));
    closeAfterLoss(store);
    assertThat(keysIn(root.resolve("rescued"))).startsWith(1);
  }

  @ParameterizedTest
  @CsvSource({"link", "parent/store", "parent"})
  void aStoreFollowsItsDirectoryAndLeavesAloneWhatTakesItsPlace(String moved) throws IOException {
    Path decoy = root.resolve("decoy/store");
    keysIn(decoy);
    List<String> before = Disks.contents(decoy);
    Files.createDirectories(directory);
    Path link = Files.createSymbolicLink(root.resolve("link"), directory);

    try (Store store = Bridge.open(new FileDisk(link), Options.defaults(), Tuning.tiny(true, 0))) {
      Files.move(root.resolve(moved), root.resolve("moved"));
      Files.createSymbolicLink(
          root.resolve(moved), moved.equals("parent") ? decoy.getParent() : decoy);
      IntStream.range(0, 50).forEach(key -> table(store).put(key, "v".repeat(50)));
      store.compact();
      assertThat(store.verify().problems()).isEmpty();
    }

    assertThat(Disks.contents(decoy)).isEqualTo(before);
    assertThat(keysIn(root.resolve(moved.equals("parent") ? "moved/store" : "moved"))).hasSize(50);
  }

  /** A backup's target is not held open. It fares as every directory does outside Linux. */
  @Test
  void aDirectoryThatIsNotHeldIgnoresALinkAndRefusesAStandIn() throws IOException {
    Path decoy = Files.createDirectories(root.resolve("decoy"));
    Path first = Files.createDirectories(root.resolve("first"));
    directory = Files.createSymbolicLink(root.resolve("link"), first);
    Disk disk = new FileDisk(directory);
    disk.createDirectory();

    Files.delete(directory);
    Files.createSymbolicLink(directory, decoy);
    disk.replace("file", new byte[1]);
    assertThat(first.resolve("file")).exists();

    Files.move(first, root.resolve("moved"));
    Files.move(decoy, first);
    assertLoss(() -> disk.replace("file", new byte[1]), "moved, deleted or replaced");
    assertThat(first).isEmptyDirectory();
  }

  @Test
  void messagesShowThePathThatWasGiven() throws IOException {
    Files.createDirectories(directory.resolve("folder"));
    Path link = Files.createSymbolicLink(root.resolve("link"), directory);
    Disk disk = new FileDisk(link);
    Runnable unlock = disk.lock("lock.tdx", false);
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            () -> disk.open("folder"),
            () -> disk.map("absent"),
            () -> disk.rename("lock.tdx", "folder"))) {
      assertThatThrownBy(call).hasMessageContaining(link + "/").hasMessageNotContaining("/proc");
    }
    unlock.run();
  }
}
