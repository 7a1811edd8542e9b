package io.tridex.internal.checkpoint;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.Geometry;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The file that names a checkpoint: where in the log it stands, the index files, and the roots of
 * all indexes. It is derived data; one that cannot be used is ignored, and the indexes are rebuilt.
 */
public final class Manifest {
  public static final String NAME = "checkpoint.tdx";

  private static final long MAGIC = 0x5452494445584350L; // TRIDEXCP
  private static final int LAYOUT = 4;

  private final int layout;
  private final long seed;

  private final long address;

  private final long firstSegment;
  private final List<TableDef> tables = new ArrayList<>();
  private final ByteReader rest;

  /** Reads the part that all layouts share. */
  private Manifest(int layout, ByteReader in) {
    this.layout = layout;
    seed = in.int64();
    address = in.varint();
    firstSegment = in.varint();
    ByteReader.expect(
        address > 0 && firstSegment > 0 && Address.startOf(Address.segment(address)) <= address);
    ByteReader.expect(firstSegment <= Address.segment(address));
    for (int left = in.count(); left > 0; left--) {
      TableDef table = TableDef.read(in);
      ByteReader.expect(tables.isEmpty() || table.id() > tables.get(tables.size() - 1).id());
      tables.add(table);
    }
    rest = in;
  }

  /** Returns the manifest on a disk, or null if there is none that is whole. */
  public static @Nullable Manifest read(Disk disk) {
    byte[] bytes = disk.list().contains(NAME) ? disk.read(NAME) : new byte[0];
    ByteReader in = new ByteReader(bytes, 0);
    boolean usable = bytes.length > 16 && Checksum.isSealed(bytes) && in.int64() == MAGIC;
    try {
      return usable ? new Manifest(in.int32(), in) : null;
    } catch (IndexOutOfBoundsException impossible) {
      return null;
    }
  }

  public long seed() {
    return seed;
  }

  /** Returns where replay begins. The log is forced up to there. */
  public long address() {
    return address;
  }

  public long firstSegment() {
    return firstSegment;
  }

  public List<TableDef> tables() {
    return List.copyOf(tables);
  }

  /** A manifest but for its list of index files, which may still change. */
  record Draft(long address, long firstSegment, ByteWriter head, ByteWriter roots) {
    byte[] encode(PageFiles files) {
      ByteWriter out = new ByteWriter(head.size() + roots.size() + 512);
      out.raw(head.array(), 0, head.size());
      files.write(out);
      out.raw(roots.array(), 0, roots.size());
      return out.seal();
    }
  }

  /** Describes a state whose pages have all been written. */
  static Draft draft(State state, long address, long seed, Geometry geometry) {
    ByteWriter out = new ByteWriter(512);
    out.int64(MAGIC);
    out.int32(LAYOUT);
    out.int64(seed);
    out.varint(address);
    out.varint(state.firstSegment());
    out.varint(state.tables().size());
    state.definitions().forEach(table -> table.write(out));

    geometry.write(out);
    out.varint(state.commit());
    out.varint(state.lastDefinitionId());
    ByteWriter roots = new ByteWriter(512);
    state.writeTables(roots);
    return new Draft(address, state.firstSegment(), out, roots);
  }

  /**
   * Returns the state, or null if its pages have another layout or other sizes than ours.
   *
   * @param sibling any state of the same store
   * @param files opens the index files that the reader is at the list of, or skips them
   */
  @Nullable State load(State sibling, Geometry geometry, Consumer<ByteReader> files) {
    if (layout != LAYOUT || !geometry.matches(rest)) {
      return null;
    }
    State state = sibling.empty(firstSegment);
    state.committed(rest.varint());
    state.sawDefinition(rest.count());
    files.accept(rest);
    state.readTables(tables, rest);
    return state;
  }
}
