package io.tridex.cli.internal.print;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where an export goes, and whether it is compressed. */
public final class Destination {
  private static final int BUFFER = 1 << 16;

  /** Prints to the standard output of the terminal that it is given. */
  public interface Export {
    void to(Terminal terminal) throws IOException;
  }

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write this file, and replace it only once the export is whole.")
  private @Nullable Path file;

  @Option(names = "--gzip", description = "Compress. Default: if FILE ends in .gz.")
  private boolean gzip;

  /** Returns the file, or null for standard output. */
  public @Nullable Path file() {
    return file == null || file.toString().matches("-|/dev/stdout|/dev/fd/1") ? null : file;
  }

  /** Returns whether the file's name ends so, before any {@code .gz}. */
  public boolean hasExtension(String extension) {
    return endsWith("." + extension) || endsWith("." + extension + ".gz");
  }

  public void write(Terminal terminal, Export export) throws IOException {
    Path target = file();
    if (target == null) {
      if (gzip && terminal.outIsScreen()) {
        throw Failure.usage("--gzip would write to the terminal; add --output FILE");
      }
      write(terminal, terminal.out(), terminal.outIsScreen(), export);
      return;
    }
    try {
      if (Files.exists(target) && !Files.isRegularFile(target)) {
        // A device or a named pipe cannot be replaced.
        try (OutputStream out = Files.newOutputStream(target)) {
          write(terminal, out, false, export);
        }
      } else {
        replace(Files.exists(target) ? target.toRealPath() : target, terminal, export);
      }
    } catch (NoSuchFileException e) {
      throw new Failure("Cannot write " + target + ": its directory does not exist");
    } catch (AccessDeniedException e) {
      throw new Failure(
          "Cannot write " + target + ": permission denied, there or in its directory");
    } catch (IOException e) {
      throw new Failure("Cannot write " + target + ": " + e.getMessage());
    }
  }

  private void replace(Path target, Terminal terminal, Export export) throws IOException {
    boolean existed = Files.exists(target);
    if (existed && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    Path draft = target.resolveSibling(".tridex-" + UUID.randomUUID() + ".part");
    draft.toFile().deleteOnExit(); // For Ctrl-C.
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        if (existed && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        write(terminal, Channels.newOutputStream(channel), false, export);
        // Or a power cut could keep the new name without the new content.
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** A failed export gets no trailer, so that gzip does not take it for a whole one. */
  private void write(Terminal terminal, OutputStream out, boolean screen, Export export)
      throws IOException {
    OutputStream packed = gzip || endsWith(".gz") ? new GZIPOutputStream(out, BUFFER) : out;
    export.to(new Terminal(terminal.in(), packed, terminal.err(), screen, terminal.errIsScreen()));
    if (packed instanceof GZIPOutputStream compressed) {
      compressed.finish();
    }
  }

  private boolean endsWith(String end) {
    return file != null && file.toString().toLowerCase(Locale.ROOT).endsWith(end);
  }
}
