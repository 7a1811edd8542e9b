package io.tridex.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tridex.Codec;
import io.tridex.internal.codec.JsonCodec;
import io.tridex.internal.text.Json;
import io.tridex.internal.text.SharedFactory;
import io.tridex.testing.tools.JsonMutations;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Replay;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.type.TypeReference;

/** A codec with a form gives the bytes, the values and the errors of one that has only Jackson. */
class FormProperties {
  private static final int TRIES = Profile.LONG ? 200_000 : 2000;

  /** The records that were made with an effect, in order. */
  private static final List<String> MADE = new ArrayList<>();

  @SuppressWarnings("UnicodeInCode") // A name need not be ASCII.
  enum State {
    OPEN,
    OPEN_AGAIN,
    PAID {
      @Override
      public String toString() {
        return "a label";
      }
    },
    GRÜN,
    A
  }

  sealed interface Event extends Serializable {}

  record Primitives(boolean flag, byte tiny, short small, int n, long l, float f, double d) {}

  record Boxes(Boolean flag, Byte tiny, Short small, Integer n, Long l, Float f, Double d) {}

  record Order(String zone, State state, BigDecimal total, UUID id) implements Event {}

  record Times(Instant at, LocalDate day, LocalDateTime local) {}

  record Lists(List<String> texts, List<List<Long>> rows, List<Step> events, Step last) {}

  record Step(State state) implements Event {}

  record Unordered(Set<String> tags, Set<State> states, Map<String, List<Step>> steps) {}

  record Chain(int n, Chain next, List<Chain> others) {}

  record Names(int URL, int xPos, boolean isOn, int getIt, int set, int _a, int $b, int is) {
    Names() {
      this(1, 2, true, 3, 4, 5, 6, 7);
    }

    public static Names valueOf(String text) {
      return new Names();
    }
  }

  record Inner(int n) {
    Inner {
      MADE.add("inner " + n);
      if (n == 128) {
        throw new IllegalStateException("no " + n);
      } else if (n == 255) {
        throw new IllegalArgumentException();
      }
    }
  }

  record Outer(Inner first, List<Inner> more, Inner second, int n) {
    Outer {
      MADE.add("outer " + n);
      if (n == 256) {
        throw new ArithmeticException("no " + n);
      }
    }
  }

  static List<Type> plainTypes() {
    return List.of(
        Primitives.class,
        Boxes.class,
        Order.class,
        Times.class,
        Lists.class,
        Unordered.class,
        Chain.class,
        new TypeReference<Map<String, Long>>() {}.getType(),
        Names.class,
        Outer.class,
        new TypeReference<List<Step>>() {}.getType());
  }

  @ParameterizedTest
  @MethodSource("plainTypes")
  void aFormAgreesWithJackson(Type type) throws Exception {
    long seed = Replay.seedOr(13);
    SplittableRandom random = new SplittableRandom(seed);
    JsonCodec<Object> codec = new JsonCodec<>(type, null);
    Binding jackson = Binding.withoutForm(type, new SharedFactory());
    Form form = PlainType.of(type).form();
    assertThat(codec.cacheable()).isEqualTo(jackson.isImmutable());
    assertThat(codec.binding().isExact()).isEqualTo(jackson.isExact());
    int direct = 0;
    for (int i = 0; i < TRIES; i++) {
      if (i == TRIES / 3) {
        useUntilHandles(codec, type, random);
      }
      Object value = new RandomValues(random).of(type, 0);
      assertThat(outcome(() -> codec.encode(value)))
          .as("seed %d", seed)
          .isEqualTo(outcome(() -> encode(jackson, value)));
      byte[] json = jackson.write(value);
      if (JsonOutput.of(form, value) != null) {
        direct++;
        assertThat(form.read(json, 0, json.length)).as("seed %d", seed).isEqualTo(value);
      }
      assertReadsAlike(codec, jackson, json, seed);
      assertReadsAlike(codec, jackson, JsonMutations.of(json, random), seed);
      assertReadsAlike(codec, jackson, JsonMutations.of(json, random), seed);
    }
    assertThat(direct).as("values that were no surprise").isGreaterThan(TRIES / 10);
  }

  /** Moves the records of a type, the inner ones too, from reflection to method handles. */
  private static void useUntilHandles(Codec<Object> codec, Type type, SplittableRandom random)
      throws Exception {
    Form form = PlainType.of(type).form();
    for (int values = 0; values < 5; ) {
      Object value = new RandomValues(random).of(type, -1);
      byte[] json = JsonOutput.of(form, value);
      if (json != null && json.length < 400) {
        values++;
        for (int i = 0; i < RecordForm.USES_BEFORE_HANDLES; i++) {
          codec.decode(codec.encode(value));
          MADE.clear();
        }
      }
    }
  }

  static byte[] encode(Binding jackson, Object value) {
    byte[] json = Json.checkWritten(jackson.write(value));
    jackson.checkReadsBack(value, json);
    return json;
  }

  /** The bytes around the value would complete a token that is cut short. */
  private static void assertReadsAlike(
      JsonCodec<?> codec, Binding jackson, byte[] json, long seed) {
    byte[] padded = ("[1" + new String(json, ISO_8859_1) + "1\"}]}").getBytes(ISO_8859_1);
    List<Object> expected = withEffects(() -> jackson.read(json, 0, json.length));
    assertThat(
            List.of(
                withEffects(() -> codec.decode(json)),
                withEffects(() -> codec.decode(padded, 2, json.length))))
        .as(() -> "seed " + seed + ": " + new String(json, UTF_8))
        .containsOnly(expected);
  }

  private static List<Object> withEffects(Callable<Object> read) {
    MADE.clear();
    Object outcome = outcome(read);
    // With the Kotlin module on the class path, a read that Jackson fails is tried again without.
    List<String> half = MADE.subList(0, MADE.size() / 2);
    boolean repeated = half.equals(MADE.subList(half.size(), MADE.size()));
    // The text shows the order of sets and maps.
    return List.of(
        outcome, outcome.toString(), outcome.getClass(), List.copyOf(repeated ? half : MADE));
  }

  @Test
  void aConstructorRunsOnceIfItThrowsOrASurpriseFollows() throws Exception {
    Codec<Object> codec = new JsonCodec<>(Outer.class, null);
    String start = "{\"first\":{\"n\":1},\"more\":[],\"second\":";
    for (int i = 0; i < 6; i++) {
      if (i == 3) {
        useUntilHandles(codec, Outer.class, new SplittableRandom(1));
      }
      MADE.clear();
      assertThat(
              catchThrowable(() -> codec.decode((start + "{\"n\":128},\"n\":2}").getBytes(UTF_8))))
          .hasRootCauseMessage("no 128");
      codec.decode((start + "null,\"n\":2,\"new\":3}").getBytes(UTF_8));
      assertThat(MADE).containsExactly("inner 1", "inner 128", "inner 1", "outer 2");
    }
  }

  private static Object outcome(Callable<Object> call) {
    try {
      Object result = call.call();
      return result instanceof byte[] json ? new String(json, ISO_8859_1) : result;
    } catch (Exception e) {
      List<Object> failure = new ArrayList<>(List.of(e.toString()));
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        failure.add(cause.getClass());
      }
      return failure;
    }
  }
}
