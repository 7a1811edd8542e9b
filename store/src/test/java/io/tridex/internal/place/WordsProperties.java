package io.tridex.internal.place;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WordsProperties {
  /** Of any length and sign, often with zeros at the end, and often equal to another. */
  private static long[] anyWords(Random random, int count) {
    long[] words = new long[count];
    Arrays.setAll(
        words, i -> (random.nextInt(5) - 2L) << (8 * random.nextInt(8) + random.nextInt(2) * 6));
    return words;
  }

  @Property(seed = "5", tries = 3000)
  void keysReadBackAndSortAsTheirWords(@ForAll long seed) {
    Random random = new Random(seed + 1);
    long[] words = anyWords(random, 3);
    long[] others = Arrays.copyOf(words, 1 + random.nextInt(3));
    others[others.length - 1] += anyWords(random, 1)[0];
    byte[] key = Words.key(words);

    assertThat(new long[] {Words.at(key, 0), Words.at(key, 1), Words.at(key, 2)}).isEqualTo(words);
    assertThat(Integer.signum(Arrays.compareUnsigned(key, Words.key(others))))
        .isEqualTo(Integer.signum(Arrays.compare(words, others)));
  }
}
