package io.tridex.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.internal.json.FieldScan;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.FieldContent;
import io.tridex.internal.text.Json;
import io.tridex.testing.tools.JsonMutations;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Replay;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** One pass for all indexes gives the keys and the errors of one parse for each. */
class FieldScanProperties {
  private static final int TABLES = Profile.LONG ? 30_000 : 600;
  private static final List<String> NAMES = List.of("a", "b", "ab", "a.b", "é", "", "c", "d", "e");
  private static final List<String> PATHS = List.of("a", "b", "a.b", "a.b.a", "é", "a.", ".b");
  private static final List<String> TYPES =
      List.of("string", "string", "long", "descending(long)", "instant", "tuple(string,long)");
  private static final List<String> SCALARS =
      List.of(
          "1",
          "-70",
          "\"5\"",
          "12.0",
          "null",
          "9007199254740993",
          "true",
          "\"grüß\\n\\u00e9\"",
          "\"more than eight bytes\"",
          "\"2026-03-31T12:34:56.789Z\"");

  private final long seed = Replay.seedOr(13);
  private final SplittableRandom random = new SplittableRandom(seed);

  @Test
  void onePassAgreesWithJackson() {
    int scanned = 0;
    for (int round = 0; round < TABLES; round++) {
      List<IndexDef> indexes = new ArrayList<>();
      for (int id = 0, count = random.nextInt(1, 4); id < count; id++) {
        String type = any(TYPES);
        List<String> fields =
            type.startsWith("tuple") ? List.of(any(PATHS), any(PATHS)) : List.of(any(PATHS));
        indexes.add(new IndexDef(id, "i" + id, type, false, false, fields, 1, null));
      }
      Indexer indexer = indexer(indexes, indexes.stream().<KeySource>map(FieldKeys::new).toList());
      for (int i = 0; i < 50; i++) {
        byte[] valid = object(0).getBytes(UTF_8);
        byte[] json = random.nextBoolean() ? valid : JsonMutations.of(valid, random);
        String what = "seed " + seed + ": " + new String(json, UTF_8);
        assertThat(outcome(() -> indexer.keys(input(json))))
            .as("%s under %s", what, indexes)
            .isEqualTo(outcome(() -> parsedForEach(indexes, json)));
        if (FieldScan.isSurelyValid(json)) {
          assertThat(Json.field(json, "absent")).as(what).isEmpty();
        }
        scanned += new FieldScan(indexes.get(0).fields().subList(0, 1)).scan(json) ? 1 : 0;
      }
    }
    assertThat(scanned).as("values that were no surprise").isGreaterThan(TABLES * 15);
  }

  @Test
  void aFieldHasTheSameScalarsWithItsArraysAsWithout() {
    int several = 0;
    for (int round = 0; round < 20 * TABLES; round++) {
      String json = object(0);
      String path = any(PATHS);
      List<String> flat;
      try {
        flat = Json.field(json.getBytes(UTF_8), path);
      } catch (IllegalArgumentException holdsAnObject) {
        continue;
      }
      assertThat(scalars(FieldContent.of(json.getBytes(UTF_8), path)))
          .as("seed %d: %s of %s", seed, path, json)
          .isEqualTo(flat);
      several += flat.size() > 1 ? 1 : 0;
    }
    assertThat(several).isGreaterThan(TABLES / 20);
  }

  private static List<String> scalars(FieldContent content) {
    if (content instanceof FieldContent.Elements array) {
      return array.all().stream().flatMap(element -> scalars(element).stream()).toList();
    }
    return content instanceof FieldContent.Scalar scalar ? List.of(scalar.text()) : List.of();
  }

  @Test
  void anIndexFunctionMayComputeKeysItself() {
    List<IndexDef> indexes =
        List.of(
            new IndexDef(1, "a", "long", false, false, List.of("a"), 1, null),
            new IndexDef(2, "f", "int", false, false, List.of(), 1, null),
            new IndexDef(3, "b", "long", false, false, List.of("b"), 1, null));
    List<Indexer> nested = new ArrayList<>();
    IndexSpec<String, Integer> spec =
        IndexSpec.single(
            "f",
            KeyEncodings.INT,
            text -> {
              if (!nested.isEmpty()) {
                nested.remove(0).keys(input("{\"b\":3}".getBytes(UTF_8)));
              }
              return text.length();
            });
    Indexer indexer =
        indexer(
            indexes,
            List.of(
                new FieldKeys(indexes.get(0)),
                new FunctionKeys<>(Codec.JSON, spec),
                new FieldKeys(indexes.get(2))));
    byte[] json = "{\"a\":1,\"b\":2}".getBytes(UTF_8);
    byte[] alone = indexer.keys(input(json));
    nested.add(indexer);
    assertThat(indexer.keys(input(json))).isEqualTo(alone);
    assertThat(nested).isEmpty();
  }

  private static Indexer indexer(List<IndexDef> indexes, List<KeySource> sources) {
    return new Indexer(new TableDef(0, "t", "long", "json", indexes), sources);
  }

  private static KeySource.Input input(byte[] json) {
    return new KeySource.Input(new byte[1], json, null, null);
  }

  private static byte[] parsedForEach(List<IndexDef> indexes, byte[] json) {
    IndexKeys keys = new IndexKeys();
    for (IndexDef index : indexes) {
      keys.add(index, new FieldKeys(index).keys(input(json)));
    }
    return keys.take();
  }

  private static String outcome(Supplier<byte[]> keys) {
    try {
      return HexFormat.of().formatHex(keys.get());
    } catch (RuntimeException e) {
      return e.toString();
    }
  }

  private String object(int depth) {
    StringJoiner members = new StringJoiner(",", "{", space() + "}");
    for (int left = random.nextInt(5); left > 0; left--) {
      members.add(space() + '"' + any(NAMES) + '"' + space() + ':' + value(depth + 1));
    }
    return members.toString();
  }

  private String value(int depth) {
    int kind = depth > 3 ? 2 : random.nextInt(6);
    if (kind == 0) {
      return object(depth);
    } else if (kind > 1) {
      return space() + any(SCALARS) + space();
    }
    StringJoiner elements = new StringJoiner(",", "[", space() + "]");
    for (int left = random.nextInt(4); left > 0; left--) {
      elements.add(value(depth + 1));
    }
    return elements.toString();
  }

  private String space() {
    return random.nextInt(9) == 0 ? " \r\n\t" : "";
  }

  private String any(List<String> texts) {
    return texts.get(random.nextInt(texts.size()));
  }
}
