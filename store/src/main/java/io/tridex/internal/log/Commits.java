package io.tridex.internal.log;

import java.util.ArrayDeque;
import java.util.Deque;

/** Reads the committed entries of a log in order, leaving out those that were rolled back. */
public final class Commits {
  /** Receives entries, and the end of each commit. */
  public interface Visitor {
    void entry(long address, byte[] entry);

    default void committed(long number) {}
  }

  /** Is told of bytes in a whole frame that no writer can have written. They are left out. */
  interface Faults {
    void at(Segment segment, int offset, String problem);
  }

  private final Visitor visitor;
  private final Faults faults;
  private final Deque<Frame> parts = new ArrayDeque<>();

  Commits(Visitor visitor, Faults faults) {
    this.visitor = visitor;
    this.faults = faults;
  }

  /** Visits the commits from a frame's address up to another address. */
  public static void read(Segments segments, long from, long to, Visitor visitor) {
    Commits commits =
        new Commits(
            visitor,
            (segment, offset, problem) -> {
              throw segment.damage(offset, problem);
            });
    for (long number = Address.segment(from); number <= Address.segment(to); number++) {
      Segment segment = segments.get(number);
      int end = Segments.length(segment, to);
      for (int offset = Address.offset(Math.max(from, Address.startOf(number))); offset < end; ) {
        Frame frame = segment.frame(offset);
        commits.accept(frame);
        offset = frame.end();
      }
    }
  }

  void accept(Frame frame) {
    if (frame.kind() > Frame.PART && frame.end() > frame.start()) {
      faults.at(frame.segment(), frame.offset(), "a frame that must be empty has entries");
    }
    switch (frame.kind()) {
      case Frame.COMMIT -> {
        parts.clear();
        visit(frame);
        visitor.committed(frame.number());
      }
      case Frame.PART -> {
        keepBelow(frame.number());
        parts.addLast(frame);
      }
      case Frame.END -> {
        visitParts();
        visitor.committed(frame.number());
      }
      default -> {}
    }
  }

  void visitParts() {
    parts.forEach(this::visit);
    parts.clear();
  }

  private void keepBelow(long address) {
    while (!parts.isEmpty() && parts.getLast().endAddress() > address) {
      Frame last = parts.removeLast();
      if (Address.of(last.segment().number(), last.start()) < address) {
        parts.addLast(last.cutAt(address));
      }
    }
  }

  private void visit(Frame frame) {
    Segment segment = frame.segment();
    for (int offset = frame.start(); offset < frame.end(); ) {
      byte[] entry = segment.entryOrNull(offset);
      if (entry == null) {
        faults.at(
            segment, offset, "a record fails its checksum, which hides the rest of its frame");
        return;
      } else if (EntryShape.isPossible(entry, segment.number())) {
        visitor.entry(Address.of(segment.number(), offset), entry);
      } else {
        faults.at(segment, offset, "an entry passes its checksum but has impossible contents");
      }
      offset += entry.length;
    }
  }
}
