package io.tridex.server.internal.tables;

import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.resp.Reply;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** TD.BACKUP. The operator names the directory, so no client chooses where files are written. */
final class Backups {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Store store;
  private final @Nullable Path directory;
  private final AtomicBoolean running = new AtomicBoolean();

  Backups(Store store, @Nullable Path directory) {
    this.store = store;
    this.directory = directory;
  }

  Reply take() {
    if (directory == null) {
      throw new CommandException(
          "ERR the server has no backup directory; start it with --backup-dir DIR");
    } else if (!running.compareAndSet(false, true)) {
      throw new CommandException("ERR a backup is already in progress");
    }
    try {
      String stamp = STAMP.format(store.options().clock().instant());
      Path target = directory.toAbsolutePath().resolve(stamp);
      for (int n = 2; Files.exists(target, LinkOption.NOFOLLOW_LINKS); n++) {
        target = target.resolveSibling(stamp + "-" + n);
      }
      store.backup(target);
      return Reply.of(target.toString());
    } finally {
      running.set(false);
    }
  }
}
