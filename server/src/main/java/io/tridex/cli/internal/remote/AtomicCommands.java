package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.access.OversizedWrite;
import io.tridex.cli.internal.access.RefusedRow;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One {@code MULTI ATOMIC}. Closing it before it has run discards it. */
final class AtomicCommands implements AutoCloseable {
  /** The replies to this many commands are read together, so that neither side's buffer fills. */
  private static final int PIPELINED = 1000;

  /** More than the server adds to the length of a word for its bookkeeping. */
  private static final int WORD_OVERHEAD = 32;

  private static final Pattern FAILED =
      Pattern.compile(
          "EXECABORT Transaction discarded because of: (?:command (\\d+) failed: )?(.*)",
          Pattern.DOTALL);

  private final Conversation server;
  private final long mostBytes;
  private final long longestWord;
  private long sent;
  private long queued;

  /** The place of the first row among the commands. The rows follow each other. */
  private long firstRow;

  private long rows;
  private boolean done;

  AtomicCommands(Conversation server) {
    this.server = server;
    Answer limits = server.call("CONFIG", "GET", "client-query-buffer-limit", "proto-max-bulk-len");
    mostBytes = Long.parseLong(limits.field("client-query-buffer-limit").text());
    longestWord = Long.parseLong(limits.field("proto-max-bulk-len").text());
    server.call("MULTI", "ATOMIC");
  }

  /** Queues a command, and returns its place from 0. */
  long add(List<?> words) {
    try {
      server.send(words);
    } catch (Conversation.Lost e) {
      throw uncommitted(e);
    }
    if (++sent - queued == PIPELINED) {
      confirm();
    }
    return sent - 1;
  }

  /** Queues a command whose failure is a {@link RefusedRow}. */
  void addRow(Supplier<List<?>> command) {
    List<?> words;
    try {
      words = command.get();
    } catch (IllegalArgumentException e) {
      throw new RefusedRow(rows, String.valueOf(e.getMessage()));
    }
    checkSize(words);
    firstRow = sent - rows++;
    add(words);
  }

  /** The server would hang up on such a request, and its reason might never arrive. */
  private void checkSize(List<?> words) {
    long total = 0;
    long longest = 0;
    for (Object word : words) {
      long length = word instanceof byte[] bytes ? bytes.length : word.toString().length();
      total += length + WORD_OVERHEAD;
      longest = Math.max(longest, length);
    }
    if (total > mostBytes || longest > longestWord) {
      throw new RefusedRow(
          rows,
          "The value has %s, and the server takes less than %s"
              .formatted(Visible.count(longest, "byte"), Visible.count(longestWord, "byte")));
    }
  }

  /** Runs the commands, and hands over each reply with its place. */
  void run(BiConsumer<Long, Answer> replies) {
    confirm();
    try {
      server.send(List.of("EXEC"));
      server.beginArray();
      for (long place = 0; place < sent; place++) {
        replies.accept(place, server.read());
      }
      done = true;
    } catch (Conversation.Lost e) {
      throw new Failure(
          e.getMessage() + ". It had been told to commit, so the change may or may not be stored");
    } catch (ErrorReply e) {
      throw explain(e);
    }
  }

  private void confirm() {
    try {
      for (; queued < sent; queued++) {
        server.read();
      }
    } catch (Conversation.Lost e) {
      throw uncommitted(e);
    } catch (ErrorReply e) {
      throw e.line().contains("of this transaction exceed")
          ? new OversizedWrite(mostBytes, queued - firstRow)
          : e;
    }
  }

  private static Failure uncommitted(Conversation.Lost lost) {
    return new Failure(lost.getMessage() + ". Nothing of the open transaction was stored");
  }

  private Failure explain(ErrorReply abort) {
    Matcher failed = FAILED.matcher(abort.line());
    if (!failed.matches()) {
      return abort;
    }
    ErrorReply cause = new ErrorReply(failed.group(2));
    long row = failed.group(1) == null ? -1 : Long.parseLong(failed.group(1)) - 1 - firstRow;
    if (row < 0 || row >= rows) {
      return cause;
    } else if (cause.hasCode("EXISTS")) {
      return RefusedRow.forItsKey(row);
    }
    return cause.isOfTheStore() ? new RefusedRow(row, String.valueOf(cause.getMessage())) : cause;
  }

  @Override
  public void close() {
    if (!done) {
      server.close();
    }
  }
}
