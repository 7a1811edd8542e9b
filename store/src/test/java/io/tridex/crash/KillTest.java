package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.log.Segment;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Disks;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.workload.Ledger;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills real processes that are writing real files. In both modes no returned commit is lost. */
class KillTest {
  private static final int KILLS = Profile.LONG ? 52 : 2;

  @TempDir Path directory;

  @Test
  void syncedCommitsSurvive() throws Exception {
    killRepeatedly(Durability.SYNC, false);
  }

  @Test
  void unsyncedCommitsSurvive() throws Exception {
    killRepeatedly(Durability.ASYNC, false);
  }

  @Test
  void syncedCommitsSurviveConstantUpkeep() throws Exception {
    killRepeatedly(Durability.SYNC, true);
  }

  @Test
  void unsyncedCommitsSurviveConstantUpkeep() throws Exception {
    killRepeatedly(Durability.ASYNC, true);
  }

  private void killRepeatedly(Durability durability, boolean tiny) throws Exception {
    Random random = new Random((durability.name() + tiny).hashCode());
    long[] promised = new long[Ledger.WRITERS];
    for (int kill = 1; kill <= KILLS; kill++) {
      // Every fourth kill aims at the recovery from the one before: by turns at a step of it that
      // the child waits in, and at a random moment.
      boolean whileOpening = kill % 4 == 2;
      int stopAt = kill % 8 == 2 ? 1 + random.nextInt(2) : 0;
      try (ChildJvm child = new ChildJvm(Victim.class, directory, durability, tiny, stopAt)) {
        assertThat(child.readLine()).isEqualTo("opening");
        if (stopAt > 0) {
          assertThat(child.readLine()).isEqualTo("recovering");
        }
        CountDownLatch writing = new CountDownLatch(whileOpening ? 0 : 1);
        CompletableFuture<Void> reader =
            Threads.start(() -> readPromises(child, promised, writing));
        writing.await();
        TimeUnit.MILLISECONDS.sleep(random.nextInt(whileOpening ? 100 : 500));
        assertThat(child.kill()).as("the child ran until it was killed").isTrue();
        reader.join();
      }
      // Reading alone leaves the recovery to the next child.
      boolean readOnly = kill % 4 == 1;
      Options options = readOnly ? Options.defaults().readOnly() : Options.defaults();
      try (Store store = Bridge.open(new FileDisk(directory), options, tuning(tiny))) {
        System.arraycopy(ledger(store, tiny).audit(promised), 0, promised, 0, promised.length);
      }
    }
    assertThat(promised).isNotEqualTo(new long[Ledger.WRITERS]);
  }

  private static void readPromises(ChildJvm child, long[] promised, CountDownLatch writing) {
    try {
      for (String line = child.readLine(); line != null; line = child.readLine()) {
        promised[line.charAt(0) - '0'] = Long.parseLong(line.substring(2));
        writing.countDown();
      }
    } catch (IOException e) {
      throw new AssertionError(e);
    } finally {
      writing.countDown();
    }
  }

  private static Tuning tuning(boolean tiny) {
    return tiny ? Tuning.tiny(true, 0) : Tuning.DEFAULT;
  }

  private static Ledger ledger(Store store, boolean tiny) {
    return new Ledger(store, tiny ? 100 : 30_000);
  }

  /** Writes until it is killed, and prints each commit that has returned. */
  static final class Victim {
    private Victim() {}

    public static void main(String[] arguments) throws IOException {
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, error) -> {
            error.printStackTrace(System.err);
            Runtime.getRuntime().halt(1);
          });
      boolean tiny = Boolean.parseBoolean(arguments[2]);
      Options options = Options.defaults().durability(Durability.valueOf(arguments[1]));
      // Loads the classes, so that an early kill meets the recovery and not the class loader.
      try (Store warmUp = Store.inMemory()) {
        ledger(warmUp, tiny).append(0);
      }
      System.out.println("opening");
      Disk disk = stopping(new FileDisk(Path.of(arguments[0])), Integer.parseInt(arguments[3]));
      Store store = Bridge.open(disk, options, tuning(tiny));
      ledger(store, tiny)
          .tasks((writer, count) -> System.out.print(writer + " " + count + "\n"))
          .forEach(task -> new Thread(task).start());
      ChildJvm.awaitParentsEnd();
      Runtime.getRuntime().halt(0);
    }

    /** Waits after the given call, where 1 opens the log for writing; with 0, never. */
    private static Disk stopping(Disk disk, int stopAt) {
      AtomicInteger calls = new AtomicInteger();
      return Disks.intercept(
          disk,
          (method, arguments, call) -> {
            Object result = call.proceed();
            boolean opensLog =
                method.equals("open") && Segment.FILES.matches((String) arguments[0]);
            if (stopAt > 0 && (opensLog || calls.get() > 0) && calls.incrementAndGet() == stopAt) {
              System.out.println("recovering");
              ChildJvm.awaitParentsEnd();
              Runtime.getRuntime().halt(0);
            }
            return result;
          });
    }
  }
}
