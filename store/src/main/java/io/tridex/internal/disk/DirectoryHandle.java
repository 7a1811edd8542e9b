package io.tridex.internal.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An open descriptor of a directory, on Linux. Its link in {@code /proc} leads to the directory
 * wherever that is moved, and shows other processes that it is still open.
 *
 * <p>Java does not tell a descriptor's number, and other code may have the same directory open. So
 * this one is <em>marked</em> with a random file position, which {@code /proc} shows too.
 */
final class DirectoryHandle {
  private static final Path SELF = Path.of("/proc/self");

  /** What a process can tell of another's handle. */
  enum State {
    OPEN,
    CLOSED,
    UNKNOWN
  }

  private final FileChannel channel;
  private final Path path;
  private final String address;

  private DirectoryHandle(FileChannel channel, String number, String mark) throws IOException {
    this.channel = channel;
    this.path = SELF.resolve("fd").resolve(number);
    this.address = String.join(" ", place(), Files.readSymbolicLink(SELF).toString(), number, mark);
  }

  /** Returns null where the system has no such links. */
  static @Nullable DirectoryHandle open(Path real) throws IOException {
    try {
      if (!Platform.POSIX || !Files.isDirectory(SELF.resolve("fdinfo"))) {
        return null;
      }
      return Platform.withChannel(real, channel -> mark(channel, real), StandardOpenOption.READ);
    } catch (Unmarkable | SecurityException e) {
      return null;
    }
  }

  private static DirectoryHandle mark(FileChannel channel, Path real) throws IOException {
    int position = ThreadLocalRandom.current().nextInt(1 << 20, 1 << 30);
    try {
      channel.position(position);
    } catch (IOException e) {
      throw channel.isOpen() ? new Unmarkable() : e;
    }
    String mark = Integer.toString(position);
    IOException failure = new Unmarkable();
    try (DirectoryStream<Path> links = Platform.list(SELF.resolve("fd"))) {
      for (Path link : links) {
        String number = String.valueOf(link.getFileName());
        try {
          if (leadsTo(link, real) && hasMark(SELF, number, mark)) {
            return new DirectoryHandle(channel, number, mark);
          }
        } catch (IOException e) {
          failure = e; // It only matters if this was not somebody else's, closed meanwhile.
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    throw failure;
  }

  /** Reads the link and does not follow it: another descriptor may be on a server that hangs. */
  private static boolean leadsTo(Path link, Path real) {
    try {
      return Files.readSymbolicLink(link).equals(real);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean hasMark(Path process, String number, String mark) throws IOException {
    return Platform.readText(process.resolve("fdinfo").resolve(number))
        .startsWith(String.join("", "pos:\t", mark, "\n"));
  }

  /** Returns the boot and the namespace within which a process id means one process. */
  private static String place() {
    try {
      return Platform.readText(Path.of("/proc/sys/kernel/random/boot_id"))
          .strip()
          .concat(Files.readSymbolicLink(SELF.resolve("ns/pid")).toString());
    } catch (IOException | SecurityException e) {
      return "-";
    }
  }

  /** Valid until {@link #close}. After that the number may be any other file's. */
  Path path() {
    return path;
  }

  /** Returns four words by which {@link #stateOf} finds this handle from any process. */
  String address() {
    return address;
  }

  /** Tells whether the handle at an address is open now, and on this very directory. */
  static State stateOf(String address, Path directory) {
    String[] words = address.split(" ", -1);
    if (words.length != 4 || words[0].equals("-") || !words[0].equals(place())) {
      return State.UNKNOWN;
    }
    Path process = SELF.resolveSibling(words[1]);
    try {
      boolean open =
          Files.isSameFile(process.resolve("fd").resolve(words[2]), directory)
              && hasMark(process, words[2], words[3]);
      return open ? State.OPEN : State.CLOSED;
    } catch (NoSuchFileException e) {
      boolean seesAllUsers = Files.exists(SELF.resolveSibling("1"));
      return seesAllUsers ? State.CLOSED : State.UNKNOWN;
    } catch (IOException | SecurityException e) {
      return State.UNKNOWN;
    }
  }

  void close() throws IOException {
    channel.close();
  }

  /** The file system or the kernel cannot show the mark. */
  private static final class Unmarkable extends IOException {
    private static final long serialVersionUID = 1L;
  }
}
