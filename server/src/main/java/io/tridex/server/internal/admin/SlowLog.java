package io.tridex.server.internal.admin;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Integers;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Identity;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The latest commands that ran for long, with the bounds that Redis has unless told. Safe for any
 * number of threads.
 *
 * <p>Commands are slow when the heap is nearly full, so noting one links no lambda.
 */
public final class SlowLog {
  static final long LEAST_MICROS = 10_000;
  static final int MOST_ENTRIES = 128;

  private static final int MOST_WORDS = 32;
  private static final int MOST_WORD_BYTES = 128;
  private static final int USUAL_COUNT = 10;

  private record SlowCall(
      long id, long second, long micros, Reply words, String from, String name) {
    Reply reply() {
      return Reply.array(
          Reply.of(id), Reply.of(second), Reply.of(micros), words, Reply.of(from), Reply.of(name));
    }
  }

  // These are guarded by this. A call is at its id modulo the length.
  private final SlowCall[] ring = new SlowCall[MOST_ENTRIES];
  private long nextId;
  private int size;

  SlowLog() {}

  /** Logs a command that has run for a time, if that is long. */
  public void noteIfSlow(Session session, Command command, Request request, long nanos) {
    if (nanos >= 1000 * LEAST_MICROS) {
      add(session.identity(), words(command, request), nanos / 1000);
    }
  }

  private synchronized void add(Identity client, Reply words, long micros) {
    long second = System.currentTimeMillis() / 1000;
    ring[(int) (nextId % MOST_ENTRIES)] =
        new SlowCall(nextId, second, micros, words, client.address(), client.name());
    nextId++;
    size = Math.min(size + 1, MOST_ENTRIES);
  }

  private static Reply words(Command command, Request request) {
    // A client that gets the order of these arguments wrong has its password in any of them.
    boolean secret = command.kind() == Command.Kind.GREETING;
    int shown = request.size() <= MOST_WORDS ? request.size() : MOST_WORDS - 1;
    List<Reply> words = new ArrayList<>();
    for (int i = 0; i < shown; i++) {
      words.add(secret && i > 0 ? Reply.of("(redacted)") : Reply.of(shortened(request.bytes(i))));
    }
    if (shown < request.size()) {
      words.add(Reply.of("... (" + (request.size() - shown) + " more arguments)"));
    }
    return Reply.array(words);
  }

  private static byte[] shortened(byte[] word) {
    if (word.length <= MOST_WORD_BYTES) {
      return word;
    }
    byte[] note = ("... (" + (word.length - MOST_WORD_BYTES) + " more bytes)").getBytes(US_ASCII);
    byte[] start = Arrays.copyOf(word, MOST_WORD_BYTES + note.length);
    System.arraycopy(note, 0, start, MOST_WORD_BYTES, note.length);
    return start;
  }

  Reply get(Session session, Request request) {
    if (request.size() > 3) {
      throw CommandException.wrongArity("slowlog|get");
    }
    long count = request.size() == 2 ? USUAL_COUNT : count(request.bytes(2));
    return Reply.array(newestFirst().stream().limit(count).map(SlowCall::reply).toList());
  }

  private static long count(byte[] word) {
    long count = Integers.parse(word, 0, word.length).orElse(Long.MIN_VALUE);
    if (count < -1) {
      throw new CommandException("ERR count should be greater than or equal to -1");
    }
    return count == -1 ? MOST_ENTRIES : count;
  }

  synchronized Reply length(Session session, Request request) {
    return Reply.of(size);
  }

  synchronized Reply reset(Session session, Request request) {
    Arrays.fill(ring, null);
    size = 0;
    return Reply.OK;
  }

  /** LATENCY LATEST. Of the events that Redis reports there, we have the slow command. */
  Reply latest(Session session, Request request) {
    List<SlowCall> calls = newestFirst();
    if (calls.isEmpty()) {
      return Reply.array();
    }
    SlowCall last = calls.get(0);
    long longest = calls.stream().mapToLong(SlowCall::micros).max().orElseThrow();
    return Reply.array(
        Reply.array(
            Reply.of("command"),
            Reply.of(last.second),
            Reply.of(last.micros / 1000),
            Reply.of(longest / 1000)));
  }

  private synchronized List<SlowCall> newestFirst() {
    List<SlowCall> calls = new ArrayList<>();
    for (long id = nextId - 1; id >= nextId - size; id--) {
      calls.add(ring[(int) (id % MOST_ENTRIES)]);
    }
    return calls;
  }
}
