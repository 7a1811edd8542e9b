package io.tridex.internal.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.leaf.Draft;
import io.tridex.internal.leaf.HashDraft;
import io.tridex.internal.leaf.HashImage;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.Packed;
import io.tridex.internal.leaf.PositionImage;
import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.TreeDraft;
import io.tridex.internal.leaf.TreeImage;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mapdb.Serializer;

/** The pages in a store's files, for tests that forge them. */
public final class StoredPages {
  /** A page, and the number of its file. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Stored(long file, long id, byte[] body) {}

  private static final String MANIFEST = "checkpoint.tdx";

  private final List<Stored> pages = new ArrayList<>();

  public StoredPages(Disk disk) {
    for (long number : PageFile.FILES.numbers(disk)) {
      var store = PageFile.storeOn(disk.map(PageFile.FILES.name(number)), true);
      for (long recid = 1; ; recid++) {
        byte[] record = store.get(recid, Serializer.BYTE_ARRAY_NOSIZE);
        ByteReader in = new ByteReader(record, 0);
        long id = in.varint();
        if (id == PageFile.LIST_ID) {
          break;
        }
        byte[] body = Arrays.copyOfRange(record, in.offset(), record.length - Checksum.BYTES);
        pages.add(new Stored(number, id, body));
      }
    }
  }

  public List<Stored> all() {
    return pages;
  }

  /** Returns the store's files with another body in a page, and every checksum made to fit. */
  public Map<String, byte[]> filesWith(Stored page, byte[] body, Map<String, byte[]> whole) {
    byte[] manifest = whole.get(MANIFEST);
    String before = summary(build(page, page.body, new MemoryDisk()));
    Disk disk = new MemoryDisk();
    String after = summary(build(page, body, disk));
    String text = new String(manifest, 0, manifest.length - Checksum.BYTES, ISO_8859_1);
    if (!text.contains(before)) {
      throw new AssertionError("The manifest does not list the file as it was rebuilt");
    }
    ByteWriter out = new ByteWriter(manifest.length);
    out.raw(text.replace(before, after).getBytes(ISO_8859_1));
    String name = PageFile.FILES.name(page.file);
    Map<String, byte[]> files = new HashMap<>(whole);
    files.putAll(Map.of(name, disk.read(name), MANIFEST, out.seal()));
    return files;
  }

  private PageFile.Summary build(Stored changed, byte[] body, Disk disk) {
    PageFileBuilder builder = new PageFileBuilder();
    for (Stored page : pages) {
      if (page.file == changed.file) {
        ByteWriter record = new ByteWriter(0);
        record.varint(page.id);
        record.raw(page.id == changed.id ? body : page.body);
        record.seal();
        builder.add(page.id, record);
      }
    }
    return builder.finish(disk, changed.file);
  }

  private static String summary(PageFile.Summary summary) {
    ByteWriter out = new ByteWriter(0);
    summary.write(out);
    return new String(out.toBytes(), ISO_8859_1);
  }

  /**
   * Reads a body as each kind of page. It must be refused, or give a page of a weight in proportion
   * that is the same after it has been written and read again.
   */
  public static void checkDecoders(byte[] body) {
    for (PageKind kind : PageKind.values()) {
      List<String> entries;
      byte[] again;
      try {
        entries = describe(kind, body);
        again = encode(kind, body);
      } catch (PageDamage | IndexOutOfBoundsException refused) {
        continue;
      }
      if (!describe(kind, again).equals(entries)) {
        throw new AssertionError("Writing and reading changes a " + kind);
      }
    }
  }

  private static Branch branch(byte[] body) {
    Branch branch =
        Branch.read(new ByteReader(Arrays.copyOf(body, body.length + Checksum.BYTES), 0));
    if (PageHandle.weight(branch) > (16 << 10) + 64 * body.length) {
      throw new AssertionError(body.length + " bytes take " + PageHandle.weight(branch));
    }
    return branch;
  }

  private static Draft draft(PageKind kind, byte[] body) {
    ByteBuffer exact = ByteBuffer.wrap(body);
    searchWithinThePage(kind.imageAt(new Image.Place(exact, 0, body.length, null)));
    ByteBuffer padded = ByteBuffer.wrap(Arrays.copyOf(body, body.length + Packed.PADDING));
    Draft draft = kind.newDraft(Geometry.TINY);
    draft.add(kind.imageAt(new Image.Place(padded, 0, body.length, null)));
    return draft;
  }

  /** In a file, a read that left the page would not even fail. */
  private static void searchWithinThePage(Image image) {
    try {
      for (int i = 0; i < 64; i++) {
        if (image instanceof HashImage bucket) {
          bucket.next((long) i << (HashImage.BITS - 6), Long.MIN_VALUE);
        } else if (image instanceof PositionImage addresses) {
          addresses.address(i);
        } else if (image instanceof TreeImage leaf && i < leaf.count()) {
          leaf.rank(leaf.keyAt(i), i);
          leaf.read(i, new long[8], 0, 8);
        }
      }
    } catch (IndexOutOfBoundsException e) {
      throw new AssertionError("A leaf was accepted whose search leaves it", e);
    }
  }

  private static byte[] encode(PageKind kind, byte[] body) {
    ByteWriter out = new ByteWriter(0);
    if (kind == PageKind.BRANCH) {
      branch(body).write(out);
    } else {
      draft(kind, body).pack(out);
    }
    return out.toBytes();
  }

  private static List<String> describe(PageKind kind, byte[] body) {
    List<String> entries = new ArrayList<>();
    if (kind == PageKind.BRANCH) {
      Branch branch = branch(body);
      for (int i = 0; i < Slots.count(branch.keys); i++) {
        entries.add(Arrays.toString(Slots.key(branch.keys, i)) + Slots.position(branch.keys, i));
      }
      for (int i = 0; i < branch.size; i++) {
        PageHandle child = branch.children[i];
        entries.add((child == null ? "none" : child.kind + " " + child.id) + branch.counts[i]);
      }
      return entries;
    }
    Draft draft = draft(kind, body);
    for (int i = 0; i < draft.count(); i++) {
      if (draft instanceof TreeDraft leaf) {
        entries.add(Arrays.toString(leaf.key(i)) + leaf.position(i));
      } else if (draft instanceof HashDraft bucket) {
        entries.add(bucket.hash(i) + " " + bucket.position(i));
      }
    }
    if (draft.toImage() instanceof PositionImage addresses) {
      for (int slot = 0; slot < 1 << Geometry.TINY.positionBits(); slot++) {
        entries.add(String.valueOf(addresses.address(slot)));
      }
    }
    return entries;
  }
}
