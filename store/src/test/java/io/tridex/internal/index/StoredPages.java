package io.tridex.internal.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Checksum;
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
        builder.add(page.id, record.seal());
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
      Object page;
      try {
        page = decode(kind, body);
      } catch (PageDamage refused) {
        continue;
      }
      if (PageKind.weight(page) > (16 << 10) + 64 * body.length) {
        throw new AssertionError(body.length + " bytes take " + PageKind.weight(page));
      }
      if (!describe(kind, decode(kind, encode(kind, page))).equals(describe(kind, page))) {
        throw new AssertionError("Writing and reading changes a " + kind);
      }
    }
  }

  private static Object decode(PageKind kind, byte[] body) {
    return kind.read(new ByteReader(Arrays.copyOf(body, body.length + Checksum.BYTES), 0));
  }

  private static byte[] encode(PageKind kind, Object page) {
    ByteWriter out = new ByteWriter(0);
    kind.write(page, out);
    return out.toBytes();
  }

  private static List<String> describe(PageKind kind, Object page) {
    List<String> entries = new ArrayList<>();
    switch (kind) {
      case POSITION_LEAF -> entries.add(Arrays.toString((long[]) page));
      case TREE_LEAF -> {
        byte[] node = (byte[]) page;
        for (int i = 0; i < Slots.count(node); i++) {
          entries.add(Arrays.toString(Slots.key(node, i)) + Slots.position(node, i));
        }
      }
      case HASH_LEAF -> {
        Bucket.forEach((long[]) page, (hash, position, hint) -> entries.add(hash + " " + position));
        entries.sort(null);
      }
      case BRANCH -> {
        Branch branch = (Branch) page;
        entries.addAll(describe(PageKind.TREE_LEAF, branch.keys));
        for (int i = 0; i < branch.size; i++) {
          PageHandle child = branch.children[i];
          entries.add((child == null ? "none" : child.kind + " " + child.id) + branch.counts[i]);
        }
      }
    }
    return entries;
  }
}
