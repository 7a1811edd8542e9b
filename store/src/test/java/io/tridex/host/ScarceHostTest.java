package io.tridex.host;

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
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Disks;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real files in a JVM that is short of descriptors, of heap or of modules, or is killed. */
@EnabledOnOs(OS.LINUX)
class ScarceHostTest {
  private static final String LOG = "log-000000000001.tdx";

  @TempDir Path directory;

  private static List<String> linesOf(ChildJvm child) throws IOException {
    try (child) {
      List<String> lines = new ArrayList<>();
      for (String line = child.readLine(); line != null; line = child.readLine()) {
        lines.add(line);
      }
      return lines;
    }
  }

  @Test
  void aLackOfDescriptorsIsAShortageThatLeaksNothingAndStopsNoWrite() throws IOException {
    List<String> launcher = List.of("sh", "-c", "ulimit -n 300 && exec \"$@\"", "sh");

    assertThat(linesOf(new ChildJvm(launcher, List.of(), FewDescriptors.class, directory)))
        .containsExactly(
            "short: [create, forceDirectory, list, lock, map, open, openLog, scratch]",
            "written: 2000",
            "left open: []");
  }

  @Test
  void aFullHeapFailsNoForceHidesNoLossAndLeaksNothing() throws IOException {
    List<String> flags = List.of("-Xmx32m", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0");

    assertThat(linesOf(new ChildJvm(List.of(), flags, FullHeap.class, directory)))
        .containsExactly("forced", "loss told", "left open: []");
  }

  @Test
  void closingAMappingAgainFinishesWhatAnErrorCutShort() {
    AtomicInteger attempts = new AtomicInteger();
    Mapping mapping =
        new Mapping(
            "file",
            ByteBuffer.allocate(1),
            () -> {
              if (attempts.incrementAndGet() == 1) {
                throw new StackOverflowError();
              }
            });

    assertThatThrownBy(mapping::close).isInstanceOf(StackOverflowError.class);
    mapping.close();
    mapping.close();
    assertThat(attempts).hasValue(2);
  }

  @Test
  void aRuntimeWithoutTheUnsupportedModuleStillUnmapsAtClosing() throws IOException {
    List<String> flags = List.of("--limit-modules", "java.logging,java.xml");

    assertThat(linesOf(new ChildJvm(List.of(), flags, Trimmed.class, directory)))
        .containsExactly("left open: []");
  }

  @Test
  void aKilledReaderLeavesNothingInTheTemporaryDirectory(@TempDir Path temporary)
      throws IOException {
    try (Store store = Store.open(directory)) {
      Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
      store.transaction(() -> IntStream.range(0, 2000).forEach(key -> table.put(key, "v")));
    }
    List<String> flags = List.of("-Djava.io.tmpdir=" + temporary);
    try (ChildJvm child = new ChildJvm(List.of(), flags, SpillingReader.class, directory)) {
      assertThat(child.readLine()).isEqualTo("2000");
      assertThat(Files.readString(Path.of("/proc/" + child.pid() + "/maps")))
          .contains(temporary + "/tridex");
    }
    assertThat(new FileDisk(temporary).list()).noneMatch(name -> name.startsWith("tridex"));
  }

  /** Tries each call with 0, 1, 2 and more descriptors to spare, until it succeeds. */
  static final class FewDescriptors {
    private FewDescriptors() {}

    public static void main(String[] arguments) throws IOException {
      Path root = Path.of(arguments[0]);
      Disk disk = new FileDisk(root);
      Runnable unlock = disk.lock("lock.tdx", false);
      Disk second = new FileDisk(root.resolve("second"));
      Map<String, Runnable> calls = new TreeMap<>();
      calls.put("create", second::createDirectory);
      calls.put("forceDirectory", disk::forceDirectory);
      calls.put("list", disk::list);
      calls.put("lock", () -> second.lock("lock.tdx", false).run());
      calls.put("map", () -> disk.map(LOG).close());
      calls.put("open", () -> disk.open("file").close());
      calls.put("openLog", () -> disk.open(LOG).close());
      calls.put("scratch", () -> spill(disk.scratch()));
      disk.replace(LOG, new byte[1]);
      calls.values().forEach(Runnable::run); // The tests' classes are files, and are loaded now.
      List<String> ranShort = new ArrayList<>();
      for (Map.Entry<String, Runnable> call : calls.entrySet()) {
        int spare = 0;
        while (!succeeds(call.getValue(), spare)) {
          spare++;
        }
        if (spare > 0) {
          ranShort.add(call.getKey());
        }
      }
      System.out.println("short: " + ranShort);
      try (OutputFile log = disk.open(LOG)) {
        log.setLength(1 << 20);
        AtomicInteger written = new AtomicInteger();
        succeeds(
            () -> {
              while (written.get() < 2000) {
                log.write(written.incrementAndGet(), new byte[] {1}, 0, 1);
              }
              log.force();
            },
            0);
        System.out.println("written: " + written);
      }
      unlock.run();
      System.out.println("left open: " + Disks.heldUnder(root));
    }

    private static void spill(Disk scratch) {
      try (OutputFile file = scratch.open("file")) {
        file.setLength(1);
      } finally {
        scratch.destroy();
      }
    }

    private static boolean succeeds(Runnable call, int spare) throws IOException {
      Deque<FileInputStream> taken = new ArrayDeque<>();
      try {
        while (true) {
          taken.add(new FileInputStream("/dev/null"));
        }
      } catch (IOException e) {
        for (int i = 0; i < spare; i++) {
          taken.remove().close();
        }
      }
      try {
        call.run();
        return true;
      } catch (StorageException e) {
        if (!Shortage.explains(e)) {
          throw e;
        }
        return false;
      } finally {
        for (FileInputStream stream : taken) {
          stream.close();
        }
      }
    }
  }

  /** Forces, loses its directory and lets go of everything, each with no byte of heap to spare. */
  static final class FullHeap {
    private static Object[] ballast;
    private static byte[] spare;

    private FullHeap() {}

    public static void main(String[] arguments) throws IOException {
      Path root = Path.of(arguments[0]);
      Disk disk = new FileDisk(root);
      Runnable unlock = disk.lock("lock.tdx", false);
      OutputFile log = disk.open(LOG);
      log.write(0, new byte[1], 0, 1);
      log.force();
      Mapping mapping = disk.map(LOG);
      System.out.println(inFullHeap(log::force) == null ? "forced" : "failed");
      for (Runnable call :
          List.<Runnable>of(
              disk::list,
              disk::forceDirectory,
              () -> disk.open("file").close(),
              () -> disk.map(LOG).close())) {
        call.run();
        for (int bytes = 100; bytes < 1200; bytes += 275) {
          inFullHeap(bytes, call);
        }
      }
      Files.delete(root.resolve(LOG));
      System.out.println(inFullHeap(log::force) instanceof StorageException ? "loss told" : "not");
      for (Runnable step : List.<Runnable>of(mapping::close, log::close, unlock)) {
        if (inFullHeap(step) != null) {
          step.run();
        }
      }
      new FileDisk(root).lock("lock.tdx", false).run();
      System.out.println("left open: " + Disks.heldUnder(root));
    }

    private static Throwable inFullHeap(Runnable call) {
      return inFullHeap(0, call);
    }

    private static Throwable inFullHeap(int spareBytes, Runnable call) {
      spare = new byte[spareBytes];
      for (int size = 1 << 16; size > 0; ) {
        try {
          Object[] next = new Object[size];
          next[0] = ballast;
          ballast = next;
        } catch (OutOfMemoryError e) {
          size /= 16;
        }
      }
      spare = spareBytes == 0 ? spare : null;
      try {
        call.run();
        return null;
      } catch (RuntimeException | OutOfMemoryError e) {
        return e;
      } finally {
        ballast = null;
      }
    }
  }

  static final class Trimmed {
    private Trimmed() {}

    public static void main(String[] arguments) throws IOException {
      Path root = Path.of(arguments[0]);
      try (Store store = Store.open(root, Options.defaults().durability(Durability.ASYNC))) {
        Table<Integer, byte[]> table = store.table("t", KeyType.INT, Codec.BYTES);
        IntStream.range(0, 1000).forEach(key -> table.put(key, new byte[500]));
        store.compact();
      }
      System.out.println("left open: " + Disks.heldUnder(root));
    }
  }

  /** Its pages have other sizes than the stored ones, so it rebuilds them, and they do not fit. */
  static final class SpillingReader {
    private SpillingReader() {}

    public static void main(String[] arguments) throws IOException {
      Disk disk = new FileDisk(Path.of(arguments[0]));
      try (Store store = Bridge.open(disk, Options.defaults().readOnly(), Tuning.tiny(false, 0))) {
        System.out.println(store.table("t", KeyType.INT, Codec.STRING).inserted().keys().size());
        ChildJvm.awaitParentsEnd();
      }
    }
  }
}
