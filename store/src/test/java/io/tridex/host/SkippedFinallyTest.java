package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Threads;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * If compiled code has to fall back to the interpreter while the heap is full, HotSpot cannot make
 * the objects that it had optimized away, and drops the frames without running their {@code
 * finally} blocks.
 */
class SkippedFinallyTest {
  /** The child. It has a call compiled, and then fills the heap from the inside of it. */
  static final class Compiled {
    private static final Instant NOW = Instant.EPOCH;
    private static volatile Object[] hog;
    private static volatile Thread victim;

    /** The branch has never been taken, so compiled code leaves it to the interpreter. */
    private static void fillTheHeapIfDue() {
      if (filled()) {
        fill(1);
      }
    }

    private static boolean filled() {
      if (!Thread.currentThread().equals(victim)) {
        return false;
      }
      victim = null;
      for (int size = 1 << 16; size > 0; size /= 4) {
        try {
          fill(size);
        } catch (OutOfMemoryError e) {
          // On to smaller pieces.
        }
      }
      return true;
    }

    private static void fill(int size) {
      while (true) {
        Object[] next = new Object[size];
        next[0] = hog;
        hog = next;
      }
    }

    public static void main(String[] arguments) throws Exception {
      InstantSource clock =
          () -> {
            fillTheHeapIfDue();
            return NOW;
          };
      Store store = Store.inMemory(Options.defaults().durability(Durability.ASYNC).clock(clock));
      Table<Integer, Long> table = store.table("t", KeyType.INT, Codec.LONG);
      table.put(1, 0L, Duration.ofDays(1));
      Runnable call =
          switch (arguments[0]) {
            case "get" -> () -> table.get(1);
            case "put" -> () -> table.putIfAbsent(1, 1L);
            default -> () -> store.transaction(Compiled::fillTheHeapIfDue);
          };
      for (int i = 0; i < 30_000; i++) {
        call.run();
      }
      victim = Thread.currentThread();
      try {
        call.run();
      } catch (OutOfMemoryError e) {
        hog = null;
        Threads.start(() -> table.put(2, 2L)).thenRun(store::close).get(20, TimeUnit.SECONDS);
        System.out.println("it goes on");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"get", "put", "transaction"})
  void noLockIsLeftBehind(String call) throws Exception {
    try (ChildJvm child =
        new ChildJvm(
            List.of(),
            List.of(
                "-Xmx24m",
                "-Xbatch",
                "-XX:TieredStopAtLevel=4",
                "-XX:InlineSmallCode=20000",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=dontinline,*::filled"),
            Compiled.class,
            call)) {
      assertThat(child.readLine()).isEqualTo("it goes on");
    }
  }
}
