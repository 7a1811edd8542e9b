package io.tridex.internal.engine;

import static java.util.Objects.requireNonNull;

import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Checks a frozen state: every checksum, the shape of each index, and each index against the log.
 */
final class Verifier {
  /** What is checked: a state, the log up to its end, and its index files. */
  private record Subject(PinnedState frozen, long end, List<PageFile> pageFiles) {}

  private final Core core;
  private final Checkpointer checkpointer;
  private final Findings findings = new Findings();

  Verifier(Core core, Checkpointer checkpointer) {
    this.core = core;
    this.checkpointer = checkpointer;
  }

  Findings run(RowSource source) {
    Subject subject = core.writeLock.get(() -> capture(source));
    try (PinnedState frozen = subject.frozen) {
      check(frozen.state, subject.end, subject.pageFiles);
    }
    return findings;
  }

  private Subject capture(RowSource source) {
    core.checkOpen(core.closing);
    // Windows could not replace the manifest while it is being read.
    checkpointer.awaitIdle();
    if (core.disk.list().contains(Manifest.NAME) && Manifest.read(core.disk) == null) {
      findings.accept(core.disk.path(Manifest.NAME) + " is damaged; it is rebuilt from the log");
      core.indexesDamaged = true;
    }
    return new Subject(
        source.read(QueryScope::freeze), core.logEnd(), core.pages.files().current());
  }

  private void check(State state, long end, List<PageFile> pageFiles) {
    List<Segment> segments =
        LongStream.rangeClosed(state.firstSegment, Address.segment(end))
            .mapToObj(core.segments::get)
            .toList();
    boolean readable = true;
    for (PageFile file : pageFiles) {
      if (!isThere(file.disk(), file.name(), file.mapping().size())) {
        core.indexesDamaged = true;
        readable = false;
      }
    }
    for (Segment segment : segments) {
      readable &= isThere(core.disk, segment.name(), Segments.length(segment, end));
    }
    if (!readable) {
      return; // Reading a mapping past the end of its file gets an InternalError from the JVM.
    }
    pageFiles.forEach(file -> step(pause -> file.check(true)));
    segments.forEach(segment -> step(pause -> Segments.check(segment, end, pause)));
    state.tables().forEach(table -> step(pause -> check(table, pause)));
    if (findings.problems().isEmpty()) {
      step(pause -> new LogCheck(state, findings, pause).run(end));
    }
  }

  /** A mapping goes on showing a file that somebody has deleted; the next opening would not. */
  private boolean isThere(Disk disk, String name, int length) {
    return core.whileMapped(
        () -> {
          long size;
          try {
            size = disk.size(name);
          } catch (StorageException e) {
            if (disk.list().contains(name)) {
              throw e;
            }
            findings.accept(disk.path(name) + " is missing");
            return false;
          }
          if (size < length) {
            findings.accept(disk.path(name) + " is cut short at offset " + size);
          }
          return size >= length;
        });
  }

  private void step(Consumer<Runnable> check) {
    try {
      core.whileMapped(check);
    } catch (CorruptionException e) {
      findings.accept(String.valueOf(e.getMessage()));
    } catch (IndexOutOfBoundsException | NullPointerException | ClassCastException e) {
      findings.accept("The indexes contradict themselves, and are rebuilt from the log: " + e);
      core.indexesDamaged = true;
    }
  }

  private void check(TableState table, Runnable pause) {
    List<IndexDef> indexes = table.def.indexes();
    table.positions.check(problemsOf(table, "insertion order"));
    table.primary.check(problemsOf(table, "the primary index"), pause);
    table.expiries.check(problemsOf(table, "the expiry index"), pause);
    indexes.forEach(index -> table.tree(index).check(problemsOf(table, index), pause));

    // Each key of each record is in its index, and the sizes agree: so no index has anything else.
    long[] entries = new long[indexes.size()];
    long expiring = 0;
    long bytes = 0;
    Window all = new Window(table, null, table.positions, 0, table.positions.size());
    while (all.count() > 0) {
      for (Row row : all.take(256, Row.Detail.INDEX_KEYS, Row::keep)) {
        pause.run();
        checkRow(table, row, entries);
        expiring += row.expiry() == Row.NEVER ? 0 : 1;
        bytes += row.loggedBytes;
        findings.records++;
      }
    }
    expectSize(
        table.primary.size(), table.positions.size(), problemsOf(table, "the primary index"));
    expectSize(table.expiries.size(), expiring, problemsOf(table, "the expiry index"));
    expectSize(table.liveBytes, bytes, problemsOf(table, "the count of live bytes"));
    for (int i = 0; i < entries.length; i++) {
      expectSize(table.trees.get(i).size(), entries[i], problemsOf(table, indexes.get(i)));
    }
  }

  private void checkRow(TableState table, Row row, long[] entries) {
    if (row.table != table.def.id() || table.positions.get(row.position) != row.address) {
      problemsOf(table, "insertion order").accept("it points at another record than " + name(row));
    }
    Row byKey = table.find(row.key(), row.keyHash(core), Row.Detail.KEY);
    if (byKey == null || byKey.address != row.address) {
      problemsOf(table, "the primary index").accept("it does not find " + name(row));
    }
    if (row.expiry() != Row.NEVER
        && !contains(table.expiries, TableState.expiryKey(row.expiry()), row.position)) {
      problemsOf(table, "the expiry index").accept("it lacks " + name(row));
    }
    for (int i = 0; i < entries.length; i++) {
      IndexDef index = table.def.indexes().get(i);
      for (byte[] key : row.keysIn(index)) {
        entries[i]++;
        if (!contains(table.tree(index), table.treeKey(index, key), row.position)) {
          problemsOf(table, index).accept("it lacks a key of " + name(row));
        } else if (index.unique()
            && requireNonNull(table.holder(index, key)).position != row.position) {
          problemsOf(table, index).accept("another record has the unique key of " + name(row));
        }
      }
    }
  }

  private static boolean contains(CountedTree tree, byte[] key, long position) {
    return tree.rank(key, position + 1) - tree.rank(key, position) == 1;
  }

  private static void expectSize(long actual, long expected, Consumer<String> problems) {
    if (actual != expected) {
      problems.accept("its size is " + actual + " where the records make it " + expected);
    }
  }

  private static String name(Row row) {
    return "the record at offset "
        + Address.offset(row.address)
        + " of "
        + Segment.FILES.name(Address.segment(row.address));
  }

  private Consumer<String> problemsOf(TableState table, IndexDef index) {
    return problemsOf(table, "index '" + index.name() + "'");
  }

  private Consumer<String> problemsOf(TableState table, String part) {
    return problem -> findings.accept("Table '" + table.def.name() + "', " + part + ": " + problem);
  }
}
