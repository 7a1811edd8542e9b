package io.tridex.internal.repair;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.log.Address;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.Commits;
import io.tridex.internal.log.Entry;
import io.tridex.internal.log.Segments;
import io.tridex.internal.record.Row;
import io.tridex.internal.state.Move;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Checks that a state holds exactly the records that the log leaves, each in its latest version. It
 * remembers only those that the log puts and the state lacks, one bit each, until the log removes
 * them.
 */
final class LogCheck implements Commits.Visitor {
  private final State state;
  private final Consumer<String> problems;
  private final Runnable pause;

  /** By table: words of 64 positions. */
  private final Map<Integer, Map<Long, Long>> absent = new HashMap<>();

  /** By table: how many of the state's records the log has put and not since removed. */
  private final Map<Integer, Long> confirmed = new HashMap<>();

  /** By table: how many of the entries that its places rest on the log has. */
  private final Map<Integer, Long> placed = new HashMap<>();

  LogCheck(State state, Consumer<String> problems, Runnable pause) {
    this.state = state;
    this.problems = problems;
    this.pause = pause;
  }

  void run(Segments segments, long end) {
    Commits.read(segments, Address.startOf(state.firstSegment()), end, this);
    for (TableState table : state.tables()) {
      if (!absent.getOrDefault(table.def().id(), Map.of()).isEmpty()) {
        report(table, "the indexes lack records that the log has");
      }
      if (confirmed.getOrDefault(table.def().id(), 0L) != table.size()) {
        report(table, "the indexes have records that no commit in the log leaves");
      }
      if (placed.getOrDefault(table.def().id(), 0L) != table.places().entries()) {
        report(table, "the indexes have moves that no commit in the log leaves");
      }
    }
  }

  @Override
  public void entry(long address, byte[] entry) {
    pause.run();
    boolean put = Row.isRow(entry);
    int type = Entry.type(entry);
    if (type == Op.PLACE || type == Op.STRETCH) {
      checkPlacing(requireNonNull(Op.readCarried(address, entry)));
      return;
    }
    ByteReader in = Entry.body(entry);
    TableState table = put || type == Op.REMOVE || type == Op.CLEAR ? state.find(in.count()) : null;
    if (table == null) {
      return;
    }
    int id = table.def().id();
    if (type == Op.CLEAR) {
      absent.remove(id);
      confirmed.remove(id);
      placed.remove(id);
      return;
    }
    long position = in.signed();
    long current = table.addressAt(position);
    if (current == address) {
      confirmed.merge(id, 1L, Long::sum);
    } else if (current != 0 && current < address) {
      report(table, "the indexes have an outdated record at position " + position);
    } else if (current == 0) {
      Map<Long, Long> words = absent.computeIfAbsent(id, key -> new HashMap<>());
      long word = words.getOrDefault(position >> 6, 0L);
      words.put(position >> 6, put ? word | 1L << position : word & ~(1L << position));
      words.remove(position >> 6, 0L);
    }
  }

  private void checkPlacing(Op.Carried op) {
    TableState table = state.find(op.table());
    if (table != null && op.isCurrent(table)) {
      placed.merge(op.table(), 1L, Long::sum);
    } else if (table != null && op instanceof Move move) {
      long current = table.places().addressOf(move.position());
      if (current != 0 && current < move.address()) {
        report(table, "the indexes have an outdated place for position " + move.position());
      }
    }
  }

  private void report(TableState table, String problem) {
    problems.accept("Table '" + table.def().name() + "': " + problem);
  }
}
