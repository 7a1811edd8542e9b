package io.tridex.internal.repair;

import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.Manifest;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import io.tridex.internal.query.LiveQueries;
import io.tridex.internal.query.PinnedState;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import io.tridex.internal.state.TableVerifier;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Checks a pinned state: every checksum, the shape of each index, and each index against the log.
 */
public final class Verifier {
  /** What is checked: a state, the log up to its end, and its index files. */
  private record Subject(PinnedState pinned, long end, List<PageFile> pageFiles) {}

  private final Disk disk;
  private final Log log;
  private final PageFiles files;
  private final WriteLock writeLock;
  private final Gate gate;
  private final IndexHealth health;
  private final Checkpointer checkpointer;
  private final LiveQueries queries;

  public Verifier(
      Disk disk,
      Log log,
      PageFiles files,
      WriteLock writeLock,
      Gate gate,
      IndexHealth health,
      Checkpointer checkpointer,
      LiveQueries queries) {
    this.disk = disk;
    this.log = log;
    this.files = files;
    this.writeLock = writeLock;
    this.gate = gate;
    this.health = health;
    this.checkpointer = checkpointer;
    this.queries = queries;
  }

  public Findings run() {
    Findings findings = new Findings();
    Subject subject = writeLock.get(() -> capture(findings));
    try (PinnedState pinned = subject.pinned) {
      check(pinned.state(), subject.end, subject.pageFiles, findings);
    }
    return findings;
  }

  private Subject capture(Findings findings) {
    gate.checkNotClosing();
    // Windows could not replace the manifest while it is being read.
    checkpointer.awaitIdle();
    if (disk.list().contains(Manifest.NAME) && Manifest.read(disk) == null) {
      findings.accept(disk.path(Manifest.NAME) + " is damaged; it is rebuilt from the log");
      health.noteDamage();
    }
    return new Subject(queries.pin(), log.end(), files.current());
  }

  private void check(State state, long end, List<PageFile> pageFiles, Findings findings) {
    List<Segment> segments =
        LongStream.rangeClosed(state.firstSegment(), Address.segment(end))
            .mapToObj(log.segments()::get)
            .toList();
    boolean readable = true;
    for (PageFile file : pageFiles) {
      if (!isThere(file.disk(), file.name(), file.mapping().size(), findings)) {
        health.noteDamage();
        readable = false;
      }
    }
    for (Segment segment : segments) {
      readable &= isThere(disk, segment.name(), Segments.length(segment, end), findings);
    }
    if (!readable) {
      return; // Reading a mapping past the end of its file gets an InternalError from the JVM.
    }
    pageFiles.forEach(file -> step(findings, pause -> file.check(true)));
    segments.forEach(segment -> step(findings, pause -> Segments.check(segment, end, pause)));
    Runnable count = () -> findings.countRecords(1);
    for (TableState table : state.tables()) {
      step(findings, pause -> new TableVerifier(table, findings, pause).run(count));
    }
    if (findings.problems().isEmpty()) {
      step(findings, pause -> new LogCheck(state, findings, pause).run(log.segments(), end));
    }
  }

  /** A mapping goes on showing a file that somebody has deleted; the next opening would not. */
  private boolean isThere(Disk disk, String name, int length, Findings findings) {
    return gate.whileMapped(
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

  private void step(Findings findings, Consumer<Runnable> check) {
    try {
      gate.whileMapped(check);
    } catch (CorruptionException e) {
      findings.accept(String.valueOf(e.getMessage()));
    } catch (IndexOutOfBoundsException | NullPointerException | ClassCastException e) {
      findings.accept("The indexes contradict themselves, and are rebuilt from the log: " + e);
      health.noteDamage();
    }
  }
}
