package io.tridex.bench.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.bench.stores.StoreKind;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JvmTest {
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"LMDB", "CHRONICLE_MAP"})
  void settingWithoutAHeapHasNoFlagAtAll(StoreKind store) {
    List<String> flags = Jvm.flags(new Setting(1_000, null, ""), store);
    List<String> command = Jvm.command(flags, store, FirstRead.class).command();
    assertThat(command).hasSize(4).element(1).isEqualTo("-cp");
    assertThat(command.get(2)).contains("sqlite-jdbc").doesNotContain("slf4j");
  }
}
