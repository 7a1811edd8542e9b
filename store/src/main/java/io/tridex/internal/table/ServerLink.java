package io.tridex.internal.table;

import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.link.Lag;
import io.tridex.internal.link.TableLink;
import io.tridex.internal.link.Tripwire;
import io.tridex.internal.view.TableAccess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The {@link TableLink} of a table. */
record ServerLink<K>(TableAccess<K, ?> access) implements TableLink {
  @Override
  @SuppressWarnings("unchecked") // Encoding checks the class.
  public Tripwire tripOnKey(Object key) {
    return access
        .engine()
        .layWire(access.table(), access.format().keyBytes((K) key).clone(), () -> {});
  }

  @Override
  public Tripwire tripOnTable(Runnable alarm) {
    return access.engine().layWire(access.table(), null, alarm);
  }

  @Override
  public @Nullable Lag endPart(@Nullable Lag earlier) {
    return access.engine().endPart(earlier);
  }

  @Override
  public List<Object> inOrder(String index, List<Object> bounds) {
    KeyEncoding<Object> type = KeyEncodings.named(access.index(index, false, null).keyType());
    boolean tuples = !type.parts().isEmpty();
    Map<byte[], Object> sorted = new TreeMap<>(Arrays::compareUnsigned);
    bounds.forEach(
        bound -> sorted.put(tuples ? type.encodePrefix(bound) : type.encode(bound), bound));
    List<Object> kept = new ArrayList<>();
    byte[] last = null;
    for (Map.Entry<byte[], Object> bound : sorted.entrySet()) {
      // A tuple's leading parts stand for every key that begins with them.
      if (!tuples || last == null || Arrays.mismatch(last, bound.getKey()) < last.length) {
        last = bound.getKey();
        kept.add(bound.getValue());
      }
    }
    return kept;
  }
}
