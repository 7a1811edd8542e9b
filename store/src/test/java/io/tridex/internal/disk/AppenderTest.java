package io.tridex.internal.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppenderTest {
  private static final int LENGTH = 3 * Appender.WINDOW;

  @TempDir Path directory;
  private final Random random = new Random(1);
  private final byte[] expected = new byte[LENGTH];
  private Path path;
  private RandomAccessFile file;
  private Appender appender;
  private boolean suitable = true;
  private int end;
  private int systemCalls;
  private int unmappings;
  private boolean outOfDescriptors;

  /** A write past this finds the disk full. */
  private long room = LENGTH;

  @BeforeEach
  void open() throws IOException {
    path = directory.resolve("file");
    file = new RandomAccessFile(path.toFile(), "rw");
    appender = new Appender(new CountedFile(), 0, Appender.MANY, Appender.WINDOW);
    resize(LENGTH);
  }

  @AfterEach
  void close() throws IOException {
    appender.close();
    file.close();
  }

  private final class CountedFile implements Appender.Target {
    @Override
    public synchronized void write(long offset, byte[] bytes, int from, int count)
        throws IOException {
      if (offset + count > room) {
        throw new IOException("No space left on device");
      }
      systemCalls++;
      file.seek(offset);
      file.write(bytes, from, count);
    }

    @Override
    public void claim(long offset, byte[] zeros, int count) throws IOException {
      write(offset, zeros, 0, count);
    }

    @Override
    public boolean overwritesInPlace() throws IOException {
      takeDescriptor();
      return suitable;
    }

    @Override
    public Appender.Window map(long start, int size) throws IOException {
      takeDescriptor();
      MappedWindow window = MappedWindow.of(path, "file", start, size);
      return new Appender.Window() {
        @Override
        public void put(int offset, byte[] bytes, int from, int length) throws IOException {
          window.put(offset, bytes, from, length);
        }

        @Override
        public void close() {
          unmappings++;
          window.close();
        }
      };
    }

    private void takeDescriptor() throws IOException {
      if (outOfDescriptors) {
        throw new IOException("Too many open files");
      }
    }
  }

  private void resize(int length) throws IOException {
    appender.close();
    file.setLength(length);
    appender.resized(length);
  }

  private void write(int offset, int count) throws IOException {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    appender.write(offset, bytes, 0, count);
    System.arraycopy(bytes, 0, expected, offset, count);
    end = Math.max(end, offset + count);
  }

  private void append(int times) throws IOException {
    for (int i = 0; i < times; i++) {
      write(end, 100);
    }
  }

  @Test
  void theFileHoldsEveryByteAcrossWindowsRewritesAndResizing() throws IOException {
    int writes = 0;
    for (; end < LENGTH; writes++) {
      int count = 1 + random.nextInt(random.nextInt(500) == 0 ? 20_000 : 200);
      boolean rewrite = end > count && random.nextInt(500) == 0;
      write(rewrite ? random.nextInt(end - count) : end, Math.min(count, LENGTH - end));
      if (random.nextInt(5000) == 0) {
        resize(end);
        resize(LENGTH);
      }
    }
    assertThat(path).hasBinaryContent(expected);
    assertThat(systemCalls).isLessThan(writes / 10);
  }

  @Test
  void appendsThatAreForcedOftenAreNeverMapped() throws IOException {
    for (int round = 0; round < 4; round++) {
      append(Appender.MANY);
      appender.forcing();
    }
    assertThat(systemCalls).isGreaterThan(4 * Appender.MANY);
    assertThat(path).hasBinaryContent(expected);
  }

  @Test
  void preparedRoomTakesAppendsOfAnySizeWithoutASystemCall() throws IOException {
    appender.prepare(2 * Appender.WINDOW, true);
    int before = systemCalls;
    append(4 * Appender.MANY);
    write(end, Appender.WINDOW + 1);

    assertThat(systemCalls).isEqualTo(before);
    assertThat(path).hasBinaryContent(expected);
  }

  @Test
  void largeAppendsThatAreForcedOftenGetNoZerosAhead() throws IOException {
    write(0, 2 * Appender.SMALL);
    appender.forcing();
    appender.prepare(Appender.WINDOW, false);
    assertThat(systemCalls).isOne();
  }

  @Test
  void zerosAheadNeverLandOnAWriteThatIsUnderWay() throws IOException {
    byte[] bytes = new byte[2 * Appender.SMALL];
    random.nextBytes(bytes);
    System.arraycopy(bytes, 0, expected, 0, bytes.length);
    // The bytes are in the file, and the appender has yet to hear of it.
    assertThat(appender.admit(0, bytes.length)).isFalse();
    appender.makeRoom(0, bytes.length);
    file.write(bytes);

    appender.prepare(Appender.WINDOW, true);
    assertThat(path).hasBinaryContent(expected);
  }

  @Test
  void theFileHoldsEveryByteWhileAnotherThreadPreparesAndForces() throws Exception {
    appender = new Appender(new CountedFile(), 0, 2, 8192);
    resize(LENGTH);
    AtomicBoolean done = new AtomicBoolean();
    FutureTask<Boolean> background =
        new FutureTask<>(
            () -> {
              for (int round = 0; !done.get(); round++) {
                appender.prepare(10_000, round % 3 > 0);
                appender.forcing();
              }
              return true;
            });
    new Thread(background).start();
    try {
      while (end < LENGTH) {
        int count = 1 + random.nextInt(random.nextInt(50) == 0 ? 20_000 : 200);
        write(end, Math.min(count, LENGTH - end));
      }
    } finally {
      done.set(true);
      background.get();
    }
    assertThat(path).hasBinaryContent(expected);
  }

  @Test
  void otherFileSystemsGetPlainWritesOnly() throws IOException {
    suitable = false;
    append(4 * Appender.MANY);
    assertThat(systemCalls).isEqualTo(4 * Appender.MANY);
  }

  @Test
  void aFullDiskFailsAWriteBeforeAMappingCanMeetIt() throws IOException {
    room = 3L * Appender.WINDOW / 2;
    assertThatThrownBy(() -> append(LENGTH / 100)).hasMessage("No space left on device");
    assertThat(end).isBetween(Appender.WINDOW, (int) room);
    assertThat(Arrays.mismatch(Files.readAllBytes(path), expected)).isEqualTo(-1);
  }

  @Test
  void withoutDescriptorsAppendsArePlainUntilThereAreSomeAgain() throws IOException {
    // First the file system cannot be told, and then the second window cannot be mapped.
    for (int appends : new int[] {4 * Appender.MANY, Appender.WINDOW / 100}) {
      outOfDescriptors = true;
      append(appends);
      outOfDescriptors = false;
      append(2 * Appender.MANY);
      int before = systemCalls;
      append(Appender.MANY);
      assertThat(systemCalls).isEqualTo(before);
    }
    assertThat(path).hasBinaryContent(expected);
  }

  @Test
  void windowsAreUnmappedByTheForceAndNotByTheWriter() throws IOException {
    append(5 * Appender.WINDOW / 2 / 100);
    assertThat(unmappings).isZero();
    appender.forcing();
    assertThat(unmappings).isEqualTo(3);
    append(2 * Appender.MANY);
    appender.close();
    assertThat(unmappings).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({
    "254, 0, false", // Hidden under the next.
    "8, 1, true",
    "8, 17, false",
    "259, 300, true",
    "0, 45, false",
    "9, 9, false"
  })
  void onlyExt4IsMappedAndItIsToldByItsDevice(long major, long minor, boolean mapped) {
    String mounts =
        """
        28 1 254:0 / /data rw - xfs /dev/vda rw
        29 28 8:1 / /data rw shared:1 master:2 - ext4 /dev/sda1 rw
        30 29 8:17 /sub /data rw - xfs ext4 rw
        31 28 259:300 /a\\040-\\040b /bound rw - ext4 /dev/nvme0n1p1 rw
        32 28 0:45 / /ext4 rw - overlay overlay rw
        """;
    long device = major << 8 | (minor & 0xFF) | (minor & ~0xFF) << 12;

    assertThat(MountTable.overwritesInPlace(mounts, device)).isEqualTo(mapped);
  }

  @Test
  void aFaultUnderTheMappingFailsTheWrite() throws IOException {
    append(2 * Appender.MANY);
    file.setLength(0);
    assertThatThrownBy(() -> append(1))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("refused");
  }

  @Test
  void aFaultInCompiledCodeLeavesNoErrorForTheCallerToMeetLater() throws Exception {
    byte[] ones = new byte[100];
    Arrays.fill(ones, (byte) 1);
    byte[] endingInZeros = Arrays.copyOf(new byte[] {1}, 100);
    MappedWindow window = MappedWindow.of(path, "file", 0, LENGTH);
    int cut = Appender.WINDOW;
    try {
      for (int round = 0; round < (Boolean.getBoolean("tridex.long") ? 2000 : 60); round++) {
        file.setLength(cut);
        for (int i = 0; i < 20_000; i++) {
          window.put(i, i % 50 == 0 ? endingInZeros : ones, 0, 100);
        }
        byte[] bytes = round % 2 == 0 ? ones : endingInZeros;
        int offset = cut - round % 3 * 40;
        assertThatThrownBy(() -> window.put(offset, bytes, 0, 100))
            .isInstanceOf(IOException.class)
            .hasMessageContaining("refused");
        // An error that is still pending comes out of one of these calls into the JVM.
        assertThat(new int[round][round]).hasNumberOfRows(round);
        Thread.sleep(1);
      }
    } finally {
      window.close();
    }
  }
}
