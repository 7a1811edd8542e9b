package io.tridex.server.internal.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;

/** What a server's commands have done since it started. Safe for any number of threads. */
public final class CommandCounts {
  /**
   * The counts of one command.
   *
   * @param calls how often it has run, with the {@code failed} times that ended in an error
   * @param rejected how often it was refused without running
   */
  public record OfCommand(
      String name, LongAdder calls, LongAdder nanos, LongAdder rejected, LongAdder failed) {}

  /** By the command's number. Filled before the server's threads start. */
  private final List<OfCommand> commands = new ArrayList<>();

  /** By their code, which no client chooses, so there are few. Guarded by this. */
  private final Map<String, Long> errors = new TreeMap<>();

  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  /** Makes room for a command. They must come in the order of their numbers. */
  public void add(Command command) {
    commands.add(
        new OfCommand(
            command.name(), new LongAdder(), new LongAdder(), new LongAdder(), new LongAdder()));
  }

  public OfCommand of(Command command) {
    return commands.get(command.number());
  }

  public List<OfCommand> commands() {
    return Collections.unmodifiableList(commands);
  }

  /** Returns how many commands have run. */
  public long total() {
    return commands.stream().mapToLong(command -> command.calls.sum()).sum();
  }

  /** Counts an error. No lambda here: the first call may come while the heap is full. */
  public synchronized void countError(Reply.Line error) {
    byte[] text = error.text();
    int end = 0;
    while (end < text.length && text[end] != ' ') {
      end++;
    }
    String code = new String(text, 0, end, ISO_8859_1);
    errors.put(code, errors.getOrDefault(code, 0L) + 1);
  }

  /** Returns how many errors have had each code. */
  public synchronized Map<String, Long> errors() {
    return new TreeMap<>(errors);
  }

  /** Counts keys that clients have asked for. */
  public void countLookups(long found, long absent) {
    hits.add(found);
    misses.add(absent);
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }
}
