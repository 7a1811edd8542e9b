package io.tridex.internal.json;

import static io.tridex.internal.json.FormProperties.encode;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tridex.Codec;
import io.tridex.internal.codec.JsonCodec;
import io.tridex.internal.json.FormProperties.Chain;
import io.tridex.internal.json.FormProperties.Event;
import io.tridex.internal.json.FormProperties.Lists;
import io.tridex.internal.json.FormProperties.State;
import io.tridex.internal.json.FormProperties.Step;
import io.tridex.internal.text.SharedFactory;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which types have a form, and what a form leaves to Jackson. */
class PlainTypeTest {
  record Derived(int n) {
    public int getDouble() {
      return 2 * n;
    }
  }

  interface Checked {
    default boolean isValid() {
      return true;
    }
  }

  record Inherits(int n) implements Checked {}

  record Renamed(@JsonProperty("m") int n) {}

  enum Coded {
    ONE {
      @JsonValue
      int code() {
        return 1;
      }
    }
  }

  record HasCoded(Coded coded) {}

  record HasMonth(Month month) {}

  record HasRenamed(List<Renamed> all) {}

  record Generic<T>(T value) {}

  record Empty() {}

  record SetOfRecords(Set<Step> steps) {}

  record ByNumber(Map<Long, String> texts) {}

  @ParameterizedTest
  @ValueSource(
      classes = {
        Derived.class,
        Inherits.class,
        Renamed.class,
        HasCoded.class,
        HasMonth.class,
        HasRenamed.class,
        Generic.class,
        Empty.class,
        SetOfRecords.class,
        ByNumber.class,
        Event.class
      })
  void aTypeThatJacksonMayBindOtherwiseHasNoForm(Class<?> type) {
    assertThat(PlainType.of(type)).isNull();
  }

  record Growing(String text) {
    Growing {
      text += "!";
    }
  }

  record Masked(String secret) {
    @Override
    public String secret() {
      return "***";
    }
  }

  record Failing(int n) {
    @Override
    public int n() {
      throw new IllegalStateException("not now");
    }
  }

  record Texts(List<String> texts) {}

  static final class Joined extends ArrayList<String> {
    private static final long serialVersionUID = 1L;

    @JsonValue
    String joined() {
      return String.join(",", this);
    }
  }

  @Test
  @SuppressWarnings("unchecked") // One list holds what it should not.
  void aValueThatDoesNotReadBackIsRefusedInJacksonsWords() {
    Chain cycle = new Chain(1, null, new ArrayList<>());
    cycle.others().add(cycle);
    for (Object value :
        List.of(
            new Growing("a"),
            new Masked("a"),
            new Failing(1),
            new Texts((List<String>) (List<?>) Arrays.asList(1)),
            new Texts(new Joined()),
            cycle)) {
      Binding jackson = Binding.withoutForm(value.getClass(), new SharedFactory());
      Codec<Object> codec = new JsonCodec<>(value.getClass(), null);
      assertThat(PlainType.of(value.getClass())).isNotNull();
      Throwable expected = catchThrowable(() -> encode(jackson, value));
      for (int i = 0; i < 40; i++) {
        assertThat(catchThrowable(() -> codec.encode(value)))
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessage(expected.getMessage());
      }
    }
  }

  record Roles(Set<State> states) {}

  record Seasons(Set<Month> months) {}

  @Test
  void aNullAmongConstantsIsRefusedAtAnyWrite() {
    Codec<Roles> plain = Codec.json(Roles.class);
    Codec<Seasons> other = Codec.json(Seasons.class);
    for (int i = 0; i < 40; i++) {
      plain.encode(new Roles(Set.of(State.A)));
      other.encode(new Seasons(Set.of(Month.MAY)));
    }
    assertThat(catchThrowable(() -> plain.encode(new Roles(Collections.singleton(null)))))
        .hasMessageContaining("'states[0]' could not be read back");
    assertThat(catchThrowable(() -> other.encode(new Seasons(Collections.singleton(null)))))
        .hasMessageContaining("'months[0]' could not be read back");
  }

  record Nesting(String text) {
    @Override
    public String text() {
      Codec.json(Step.class).encode(new Step(State.OPEN));
      return text;
    }
  }

  @Test
  void anAccessorMayWriteJsonItself() {
    Codec<Nesting> codec = Codec.json(Nesting.class);
    for (int i = 0; i < 40; i++) {
      assertThat(codec.encode(new Nesting("a"))).asString(UTF_8).isEqualTo("{\"text\":\"a\"}");
    }
  }

  @Test
  void aFormHasTheFieldsThatJacksonWrites() {
    Binding jackson = Binding.withoutForm(Lists.class, new SharedFactory());
    for (String path :
        List.of("texts", "text", "texts.x", "events.state", "last.state.x", "last.")) {
      assertThat(PlainType.of(Lists.class).form().has(path))
          .as(path)
          .isEqualTo(jackson.whyAbsent(path) == null);
    }
  }
}
