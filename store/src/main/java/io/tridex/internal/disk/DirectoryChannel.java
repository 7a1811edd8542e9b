package io.tridex.internal.disk;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A real directory, open for forcing. {@link FileOutput} tells why it has this kind of channel. */
final class DirectoryChannel implements OpenDirectory {
  private final String shown;
  private final @Nullable Ownership ownership;
  private final AsynchronousFileChannel channel;

  DirectoryChannel(Path path, String shown, @Nullable Ownership ownership) throws IOException {
    this.shown = shown;
    this.ownership = ownership;
    this.channel = Platform.openToForce(path, StandardOpenOption.READ);
  }

  @Override
  public void force() {
    try {
      channel.force(true);
    } catch (IOException e) {
      throw Failures.of("force", shown, e);
    }
    if (ownership != null) {
      ownership.confirm();
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Failures.of("close", shown, e);
    }
  }
}
