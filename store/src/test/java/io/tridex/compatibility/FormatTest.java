package io.tridex.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.PlainLogReader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the files to what docs/format.md says of them. */
class FormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "string|é|c3a9",
        "string_ignore_case|Aς|61cf83",
        "enum|OPEN|4f50454e",
        "tuple(enum,boolean)|[\"A\",true]|014100000101",
        "bytes|AP8=|00ff",
        "int|-1|7fffffff",
        "long|1|8000000000000001",
        "double|1|bff0000000000000",
        "double|-1|400fffffffffffff",
        "double|-0.0|8000000000000000",
        "double|NaN|fff8000000000000",
        "decimal|0|01",
        "decimal|1.50|028000000000000001313500",
        "decimal|-0.01|008000000000000000ceff",
        "boolean|true|01",
        "uuid|00112233-4455-6677-8899-aabbccddeeff|00112233445566778899aabbccddeeff",
        "instant|1970-01-01T00:00:01.000000002Z|800000000000000180000002",
        "date|1969-12-31|7fffffffffffffff",
        "descending(string)|a|9effff",
        "tuple(bytes,int,descending(boolean))|[\"AA==\",null,true]|0100ff00000001fe"
      })
  void keysAreEncodedAsDocumented(String typeName, String text, String hex) {
    KeyType<Object> type = KeyType.named(typeName);
    assertThat(HexFormat.of().formatHex(Bridge.encode(type, type.parse(text)))).isEqualTo(hex);
  }

  @Test
  void aReaderWrittenFromTheDocumentSeesTheSameRecords(@TempDir Path directory) {
    Options options =
        Options.defaults()
            .durability(Durability.ASYNC)
            .clock(InstantSource.fixed(Instant.ofEpochMilli(1000)));
    SortedIndex<String, Integer> length = Index.sorted("length", KeyType.INT, String::length);
    List<PlainLogReader.Stored> expected;
    try (Store store = Bridge.open(new FileDisk(directory), options, Tuning.tiny(false, 1))) {
      store.table("gone", KeyType.INT, Codec.LONG).put(1, 1L);
      Table<String, String> table =
          store.table("t", KeyType.STRING_IGNORE_CASE, Codec.STRING, length, Index.keyOrder());
      table.put("cleared", "");
      table.clear();
      IntStream.range(0, 40).forEach(i -> table.put("K" + i % 15, "v".repeat(i)));
      store.compact();
      store.transaction(
          () -> {
            table.put("Id" + table.nextId(), "kept", Duration.ofMillis(5));
            assertThatThrownBy(
                    () ->
                        store.transaction(
                            () -> {
                              IntStream.range(0, 12)
                                  .forEach(i -> table.put("K" + i, "undone".repeat(5)));
                              throw new ArithmeticException();
                            }))
                .isInstanceOf(ArithmeticException.class);
            table.remove("k3");
            table.moveToFront("k7");
          });
      store.dropIndex("t", "@key");
      store.dropTable("gone");
      expected =
          table.inserted().stream()
              .map(
                  entry ->
                      new PlainLogReader.Stored(
                          hex(entry.getKey().toLowerCase(Locale.ROOT)),
                          hex(entry.getKey()),
                          hex(entry.getValue()),
                          entry.getKey().equals("Id1") ? 1005L : null,
                          List.of("length=800000%02x".formatted(entry.getValue().length())),
                          Map.of()))
              .toList();
    }

    PlainLogReader reader = new PlainLogReader(directory);
    assertThat(reader.formats).containsOnly(1);
    assertThat(reader.firstSegment).isGreaterThan(1);
    assertThat(reader.definitions.values())
        .singleElement()
        .returns("string_ignore_case", PlainLogReader.Definition::keyType)
        .returns("string", PlainLogReader.Definition::codec);
    assertThat(reader.records("t")).hasSize(15).isEqualTo(expected);
    assertThat(reader.lastIds).containsEntry("t", 1L);
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(UTF_8));
  }
}
