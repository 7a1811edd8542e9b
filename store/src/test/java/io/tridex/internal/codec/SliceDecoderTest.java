package io.tridex.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SliceDecoderTest {
  record Player(String team, long score) {}

  @Test
  void aValueIsDecodedWhereItLiesAndKeepsNothingOfTheArray() {
    assertDecodesInPlace(Codec.BYTES, new byte[] {1, 2, 3});
    assertDecodesInPlace(Codec.STRING, "grüß");
    assertDecodesInPlace(Codec.LONG, 0x8102030405060780L);
    assertDecodesInPlace(Codec.JSON, "[1, 2]");
    assertDecodesInPlace(Codec.json(Player.class), new Player("red", 7));
    assertDecodesInPlace(Codec.json(Object.class), Map.of("a", 1));
  }

  private static <V> void assertDecodesInPlace(Codec<V> codec, V value) {
    byte[] bytes = codec.encode(value);
    for (int margin : new int[] {0, 5}) {
      byte[] buffer = new byte[bytes.length + 2 * margin];
      Arrays.fill(buffer, (byte) '7');
      System.arraycopy(bytes, 0, buffer, margin, bytes.length);
      Object decoded = ((SliceDecoder<?>) codec).decode(buffer, margin, bytes.length);
      Arrays.fill(buffer, (byte) 0);
      assertThat(decoded).isEqualTo(value);
    }
  }
}
