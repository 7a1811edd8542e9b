package io.tridex.bench.plain;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.bench.stores.StoreKind;
import org.junit.jupiter.api.Test;

class SamplesTest {
  @Test
  void onlyStoresThatMayMakeARatioAreRepeated() {
    Samples samples = new Samples();
    samples.add(StoreKind.TRIDEX, 1);
    samples.add(StoreKind.CHRONICLE_MAP, 9_000);
    samples.add(StoreKind.LMDB, 100);
    samples.add(StoreKind.ROCKSDB, 85);
    samples.add(StoreKind.SQLITE, 70);
    assertThat(samples.contenders())
        .containsExactly(
            StoreKind.TRIDEX, StoreKind.LMDB, StoreKind.ROCKSDB, StoreKind.CHRONICLE_MAP);
    assertThat(samples.add(StoreKind.LMDB, 60).value()).isEqualTo(80);
    assertThat(samples.contenders()).contains(StoreKind.SQLITE);
  }
}
