package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.expect;
import static io.tridex.fuzz.FuzzSample.expectEqual;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Page;
import io.tridex.Scan;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.log.ByteWriter;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.workload.Crowd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * Gives views cursors that are genuine, damaged, foreign or forged. Clients can compute a checksum,
 * so any text must be refused as documented, or resume at some place in the view and run to its
 * end.
 */
public final class CursorFuzzer {
  /** A view, its entries, and the cursor after each entry but the last. */
  private record Order(
      View<Integer, String> view,
      List<Map.Entry<Integer, String>> entries,
      List<String> cursors,
      boolean hashed) {}

  private static final SortedIndex<String, String> WORDS =
      Index.sortedEach("words", KeyType.STRING, value -> List.of(value.split(" ")));
  private static final HashIndex<String, String> INITIAL =
      Index.hashed("initial", KeyType.STRING, value -> value.substring(0, 1));

  private static final String MOVED = "moved";
  private static final List<Table<Integer, String>> TABLES = new ArrayList<>();
  private static final List<Order> ORDERS = new ArrayList<>();

  private CursorFuzzer() {}

  public static void fuzzerInitialize() {
    ManualClock clock = new ManualClock();
    Options options = Options.defaults().clock(clock);
    Disk disk = FuzzSample.disk(Map.of());
    try (Store store = Bridge.open(disk, options, FuzzSample.TUNING)) {
      fill(table(store, "lasting"), Duration.ofDays(1));
      fill(table(store, "expiring"), Duration.ofSeconds(1));
      fill(table(store, MOVED), Duration.ofSeconds(1));
      Crowd.into(table(store, MOVED), 3, List.of(4, 5, 6, 7, 10, 11, 12, 13), 30);
      table(store, MOVED).moveBefore(20, 29);
    }
    // A read-only store keeps expired records, and its views must step around them.
    clock.advance(Duration.ofMinutes(1));
    Store store = Bridge.open(disk, options.readOnly(), FuzzSample.TUNING);
    for (String name : store.tableNames()) {
      Table<Integer, String> table = table(store, name);
      TABLES.add(table);
      for (View<Integer, String> view :
          List.of(
              table.inserted(),
              table.inserted().skip(3).limit(12),
              table.byKey(),
              table.by(WORDS),
              table.by(WORDS).between("b", "m"))) {
        ORDERS.addAll(List.of(order(view, false), order(view.reversed(), false)));
      }
      View<Integer, String> group = table.by(INITIAL).equalTo("b");
      ORDERS.addAll(List.of(order(group, true), order(group.reversed(), true)));
    }
  }

  private static Table<Integer, String> table(Store store, String name) {
    return store.table(name, KeyType.INT, Codec.STRING, WORDS, INITIAL, Index.keyOrder());
  }

  private static void fill(Table<Integer, String> table, Duration life) {
    for (int i = 0; i < 30; i++) {
      table.put(i * 7 % 30, "abc".charAt(i % 3) + " longer-than-eight-bytes-" + i % 4);
    }
    for (int key = 0; key < 30; key += 7) {
      table.expire(key, life);
      table.moveToFront(key + 1);
      table.remove(key + 2);
    }
  }

  private static Order order(View<Integer, String> view, boolean hashed) {
    List<Map.Entry<Integer, String>> entries = view.stream().toList();
    List<String> cursors = new ArrayList<>();
    for (int size = 1; size < entries.size(); size++) {
      cursors.add(view.page(null, size).next());
    }
    return new Order(view, entries, cursors, hashed);
  }

  public static void fuzzerTestOneInput(FuzzedDataProvider data) {
    Order order = data.pickValue(ORDERS);
    int size = data.consumeInt(1, 8);
    String genuine = data.pickValue(order.cursors);
    byte[] bytes = Base64.getUrlDecoder().decode(genuine);
    if (data.consumeBoolean()) {
      bytes = inVersionOne(bytes, order.hashed);
    }
    switch (data.consumeInt(0, 7)) {
      case 0 -> expectEqual(resume(order, text(bytes), size), order.cursors.indexOf(genuine) + 1);
      case 1 -> {
        byte[] damaged = FuzzEdits.damage(bytes, data.consumeInt(0, bytes.length), data);
        boolean refused = resume(order, text(damaged), size) < 0;
        expect(refused || Arrays.equals(damaged, bytes), "a damaged cursor was taken");
      }
      case 2 -> resume(order, data.pickValue(data.pickValue(ORDERS).cursors), size);
      case 3 -> resume(order, data.consumeRemainingAsString(), size);
      case 4 -> scan(data.pickValue(TABLES), FuzzEdits.number(data), size);
      default -> resume(order, text(FuzzEdits.forge(bytes, data)), size);
    }
  }

  /** Returns a cursor as release 1.0.0 gave it, with hashes that no fuzzer would guess. */
  private static byte[] inVersionOne(byte[] cursor, boolean hashed) {
    Hasher64 hasher = Hashing.komihash5_0(FuzzSample.TUNING.seed());
    byte[] key = Arrays.copyOfRange(cursor, 18, cursor.length - Integer.BYTES);
    ByteWriter out = new ByteWriter(0);
    out.int8(1);
    out.int32((int) hasher.hashBytesToLong(new byte[0]));
    out.raw(cursor, 5, 13); // The order, the direction and the position.
    if (hashed) {
      out.int64(hasher.hashBytesToLong(key));
    }
    out.raw(key);
    return out.seal();
  }

  /** Returns how many entries a cursor passes over, or -1 if it is refused. */
  private static int resume(Order order, String cursor, int size) {
    Page<Integer, String> page;
    try {
      page = order.view.page(cursor, size);
    } catch (IllegalArgumentException e) {
      if (e.getClass() != IllegalArgumentException.class || !e.getMessage().contains("cursor")) {
        throw e;
      }
      return -1;
    }
    List<Map.Entry<Integer, String>> rest = order.view.stream(cursor).toList();
    int passed = expectTail(rest, order.entries);
    expectEqual(page.entries(), rest.subList(0, Math.min(size, rest.size())));
    expectEqual(page.next(), size < rest.size() ? order.cursors.get(passed + size - 1) : null);
    return passed;
  }

  private static void scan(Table<Integer, String> table, long start, int size) {
    List<Integer> all = table.inserted().keys();
    List<Integer> keys = new ArrayList<>();
    long cursor = start;
    try {
      do {
        Scan<Integer> step = table.scan(cursor, size);
        keys.addAll(step.keys());
        // The numbers that stand for the places of moved records are in no order.
        boolean rises = step.next() > cursor || table.name().equals(MOVED);
        expect(step.next() == 0 || (rises && keys.size() < all.size()), "a scan does not advance");
        cursor = step.next();
      } while (cursor != 0);
    } catch (IllegalArgumentException e) {
      // From 2^62 on a number names the place of a moved record, which there must then be.
      expect(keys.isEmpty() && (start < 0 || start >= 1L << 62), "a scan was refused: " + e);
    }
    expect(expectTail(keys, all) == 0 || start != 0, "a scan from 0 leaves out keys");
  }

  private static <T> int expectTail(List<T> tail, List<T> all) {
    int passed = Math.max(0, all.size() - tail.size());
    expectEqual(tail, all.subList(passed, all.size()));
    return passed;
  }

  private static String text(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
