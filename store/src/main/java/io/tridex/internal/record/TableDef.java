package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored definition of a table. Key types and codecs are only names here.
 *
 * @param indexes in rising order of id
 */
public record TableDef(int id, String name, String keyType, String codec, List<IndexDef> indexes) {

  public @Nullable IndexDef index(String indexName) {
    for (IndexDef index : indexes) {
      if (index.name().equals(indexName)) {
        return index;
      }
    }
    return null;
  }

  public boolean isUnique(int indexId) {
    for (int i = 0; i < indexes.size(); i++) {
      if (indexes.get(i).id() == indexId) {
        return indexes.get(i).unique();
      }
    }
    return false;
  }

  /** Returns the number that names the order of an index, or insertion order for null. */
  public int orderId(@Nullable IndexDef index) {
    return index == null ? id : index.id();
  }

  public TableDef withIndexes(List<IndexDef> newIndexes) {
    return new TableDef(id, name, keyType, codec, List.copyOf(newIndexes));
  }

  /** Returns a bound on the bytes that compaction takes to repeat the table in the log. */
  public long bytes() {
    long chars = (long) name.length() + keyType.length() + codec.length();
    for (IndexDef index : indexes) {
      chars +=
          8
              + index.name().length()
              + index.keyType().length()
              + (index.summed() == null ? 0 : index.summed().length())
              + String.join(" ", index.fields()).length();
    }
    return 64 + 3 * chars;
  }

  /** Returns the oldest format of the log that can hold it. */
  public int format() {
    boolean newer = keyType.contains("enum");
    for (IndexDef index : indexes) {
      newer |= index.isSumming() || index.keyType().contains("enum");
    }
    return newer ? 2 : 1;
  }

  public void write(ByteWriter out) {
    out.varint(id);
    out.string(name);
    out.string(keyType);
    out.string(codec);
    out.varint(indexes.size());
    indexes.forEach(index -> index.write(out));
  }

  public static TableDef read(ByteReader in) {
    TableDef table = new TableDef(in.count(), in.string(), in.string(), in.string(), List.of());
    List<IndexDef> indexes = new ArrayList<>();
    ByteReader.expect(table.id > 0 && table.id < Integer.MAX_VALUE);
    for (int left = in.count(), lastId = 0; left > 0; left--) {
      IndexDef index = IndexDef.read(in);
      ByteReader.expect(index.id() > lastId && index.id() < Integer.MAX_VALUE - 1);
      lastId = index.lastId();
      indexes.add(index);
    }
    return table.withIndexes(indexes);
  }
}
