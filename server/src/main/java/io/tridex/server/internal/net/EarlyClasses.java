package io.tridex.server.internal.net;

import io.netty.buffer.PooledByteBufAllocator;
import java.util.List;

/**
 * Runs the server's static initializers when it starts. One that first ran while the heap was full
 * would leave its class, and with it a command or every client, broken until the JVM ends.
 */
final class EarlyClasses {
  /** Below {@code io.tridex.server.internal}. */
  static final List<String> NAMES =
      List.of(
          """
          admin.ServerCommands admin.SessionCommands command.Command$Kind
          command.CommandException command.Glob command.Lane command.DeadlineForm command.Expiries
          command.SetOptions keys.EditCommands keys.LongDouble keys.StringCommands net.Committer net.Connection
          net.Lanes net.Loan net.Loop net.Network net.Outbox net.Threads net.Workers resp.Reply
          resp.ReplyEncoder resp.RequestParser session.Multi session.Session tables.Backups
          tables.NumberField tables.Clause tables.Pop tables.Query tables.RangeCommands
          tables.RecordCommands tables.StoredJson tables.WireKeys"""
              .split("\\s+", -1));

  private EarlyClasses() {}

  static void initialize() {
    try {
      for (String name : NAMES) {
        Class.forName("io.tridex.server.internal." + name);
      }
      // Needed only in a shortage, when its file could not be opened.
      Class.forName("io.tridex.internal.host.Warnings");
    } catch (ClassNotFoundException e) {
      throw new LinkageError("A class of the server is missing", e);
    }
    PooledByteBufAllocator.DEFAULT.ioBuffer(1).writeBytes(new byte[1]).release();
  }
}
