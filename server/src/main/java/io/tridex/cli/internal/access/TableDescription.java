package io.tridex.cli.internal.access;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.text.ValueText;
import java.util.List;

/** A table's definition and size. */
public record TableDescription(
    String name, KeyType<Object> keyType, String codec, long records, List<IndexInfo> indexes) {
  public ValueText values() {
    return ValueText.of(codec);
  }

  public TableDescription withoutIndexes(List<String> names) {
    return new TableDescription(
        name,
        keyType,
        codec,
        records,
        indexes.stream().filter(index -> !names.contains(index.name())).toList());
  }

  public List<String> indexNames() {
    return indexes.stream().map(IndexInfo::name).toList();
  }
}
