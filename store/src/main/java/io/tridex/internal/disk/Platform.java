package io.tridex.internal.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** File calls that the JDK lacks in a form that bears interrupts and Errors. */
final class Platform {
  /**
   * False on Windows. There a lock cannot be dropped by accident, an open file cannot be deleted or
   * moved, and a directory cannot be forced; NTFS journals changes of names in order.
   */
  static final boolean POSIX = File.separatorChar == '/';

  /** Many times what the JDK allocates while it opens or maps a file. */
  private static final int ROOM_TO_OPEN = 16 << 10;

  /** Is only there so that no compiler can leave out the allocation. */
  @SuppressWarnings("unused")
  private static volatile byte @Nullable [] room;

  interface ChannelCall<R> {
    R on(FileChannel channel) throws IOException;
  }

  private Platform() {}

  /**
   * Call it before opening anything. The JDK gets a descriptor first and makes its objects second,
   * and loses the descriptor for good if the heap runs out between. This has a full heap fail
   * earlier, and leaves garbage that the JDK can use, unless another thread is quicker.
   */
  static void makeRoomToOpen() {
    room = new byte[ROOM_TO_OPEN];
    room = null;
  }

  static AsynchronousFileChannel openToForce(Path path, OpenOption option) throws IOException {
    makeRoomToOpen();
    return AsynchronousFileChannel.open(path, option);
  }

  static RandomAccessFile open(Path path, String mode) throws IOException {
    makeRoomToOpen();
    return new RandomAccessFile(path.toFile(), mode);
  }

  @SuppressWarnings("StreamResourceLeak") // The caller closes it.
  static DirectoryStream<Path> list(Path directory) throws IOException {
    makeRoomToOpen();
    return Files.newDirectoryStream(directory);
  }

  /** Returns false if the name is taken. */
  static boolean create(Path file) throws IOException {
    makeRoomToOpen();
    try {
      Files.createFile(file);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  /** Returns what is equal for all paths to one file, and differs for a file put in its place. */
  static Object identity(Path file) throws IOException {
    Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    return key == null ? file.toRealPath() : key;
  }

  /**
   * Opens a channel for a call, which has to close it unless it throws. An interrupt closes a
   * channel in use, so the flag is put aside and the attempt repeated.
   */
  static <R> R withChannel(Path path, ChannelCall<R> call, OpenOption... options)
      throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        makeRoomToOpen();
        FileChannel channel = FileChannel.open(path, options);
        try {
          return call.on(channel);
        } catch (ClosedChannelException e) {
          channel.close();
        } catch (IOException | RuntimeException | Error e) {
          channel.close();
          throw e;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Reads a small text of the kernel's. Unlike a channel, a stream ignores interrupts. */
  static String readText(Path file) throws IOException {
    makeRoomToOpen();
    try (FileInputStream in = new FileInputStream(file.toFile())) {
      StringBuilder text = new StringBuilder();
      byte[] chunk = new byte[4096];
      for (int count = in.read(chunk); count > 0; count = in.read(chunk)) {
        text.append(new String(chunk, 0, count, ISO_8859_1));
      }
      return text.toString();
    }
  }

  /** May be repeated. The JDK does nothing the second time, even if an Error ended the first. */
  static void close(RandomAccessFile file) throws IOException {
    file.close();
    FileDescriptor descriptor = file.getFD();
    if (descriptor.valid()) {
      new FileInputStream(descriptor).close();
    }
  }
}
