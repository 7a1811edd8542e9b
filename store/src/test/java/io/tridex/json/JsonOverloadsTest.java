package io.tridex.json;

import static io.tridex.json.RoundTrips.assertRefusedBy;
import static io.tridex.json.RoundTrips.assertStored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.error.LimitException;
import java.math.BigInteger;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import org.junit.jupiter.api.Test;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

class JsonOverloadsTest {
  record Box<T>(T boxContent) {}

  record Visit(String firstName, OffsetDateTime time, double share, BigInteger count) {}

  private static final JsonMapper SNAKE =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  @Test
  void codecsAreEqualIfTypeAndMapperAre() {
    assertThat(Codec.json(new TypeReference<Box<Long>>() {}))
        .isEqualTo(Codec.json(new TypeReference<Box<Long>>() {}))
        .hasSameHashCodeAs(Codec.json(new TypeReference<Box<Long>>() {}))
        .isNotEqualTo(Codec.json(new TypeReference<Box<String>>() {}))
        .isNotEqualTo(Codec.json(Box.class));
    assertThat(Codec.json(new TypeReference<Visit>() {})).isEqualTo(Codec.json(Visit.class));
    assertThat(Codec.json(Visit.class, SNAKE))
        .isEqualTo(Codec.json(Visit.class, SNAKE))
        .isNotEqualTo(Codec.json(Visit.class))
        .isNotEqualTo(Codec.json(Visit.class, new JsonMapper()));
  }

  @Test
  void typeArgumentsDecideWhatIsCached() {
    assertThat(Codec.json(new TypeReference<Box<Box<String>>>() {}).cacheable()).isTrue();
    assertThat(Codec.json(new TypeReference<Box<List<String>>>() {}).cacheable()).isFalse();
    assertThat(Codec.json(Box.class).cacheable()).isFalse();
    assertThat(Codec.json(Visit.class, SNAKE).cacheable()).isTrue();
  }

  @Test
  void aGenericTypeIsCheckedLikeAnyOther() {
    assertStored(Codec.json(new TypeReference<Box<Long>>() {}), new Box<>(5L), "{'boxContent':5}");
    Codec<List<Box<Object>>> open = Codec.json(new TypeReference<>() {});
    assertRefusedBy(open, List.of(new Box<>(new Box<>(1))), "'[0].boxContent'");
  }

  @Test
  void theApplicationsMapperIsUsedAsItIsWithinOurPromises() {
    Codec<Visit> codec = Codec.json(Visit.class, SNAKE);
    assertStored(
        codec,
        new Visit("ada", null, 1, null),
        "{'first_name':'ada','time':null,'share':1.0,'count':null}");
    // Such a mapper reads every time as UTC.
    assertRefusedBy(
        codec, new Visit("", OffsetDateTime.parse("2026-01-01T00:00+02:00"), 0, null), "'time'");
    assertRefusedBy(codec, new Visit("", null, Double.NaN, null), "not valid JSON");
    assertThatThrownBy(() -> codec.encode(new Visit("", null, 0, BigInteger.TEN.pow(1000))))
        .isInstanceOf(LimitException.class);
  }

  @Test
  void aValueThatWouldBeRefusedCanStillBeLookedFor() {
    try (Store store = Store.inMemory()) {
      ConcurrentMap<Long, RefusedValuesTest.Counter> map =
          store.table("t", KeyType.LONG, Codec.json(RefusedValuesTest.Counter.class)).asMap();
      map.put(1L, new RefusedValuesTest.Counter());
      RefusedValuesTest.Counter other = new RefusedValuesTest.Counter();
      other.name = "other" + other.next();
      assertThat(map.containsValue(other)).isFalse();
    }
  }
}
