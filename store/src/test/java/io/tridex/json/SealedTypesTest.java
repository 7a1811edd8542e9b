package io.tridex.json;

import static io.tridex.json.RoundTrips.assertRefused;
import static io.tridex.json.RoundTrips.assertRefusedBy;
import static io.tridex.json.RoundTrips.assertStored;
import static io.tridex.json.RoundTrips.copy;
import static io.tridex.json.RoundTrips.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tridex.Codec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;

/** The JSON here is stored for good. */
class SealedTypesTest {
  sealed interface Event {}

  record Paid(int cents) implements Event {}

  record Opened() implements Event {}

  @JsonTypeName("Sent")
  record Shipped(Event after) implements Event {}

  record Coupon(@JsonValue String code) implements Event {}

  sealed interface Ended extends Event {}

  enum Closed implements Ended {
    WELL,
    BADLY {
      @Override
      public String toString() {
        return "badly";
      }
    }
  }

  static final class Lost implements Ended {
    static final Lost INSTANCE = new Lost();

    private Lost() {}
  }

  static non-sealed class Custom implements Event {
    public int code;
  }

  record Order(Event last, List<Event> all, Map<String, Set<Ended>> ends, Optional<Event> next) {}

  private static final Codec<Event> EVENT = Codec.json(Event.class);

  @Test
  void everyKindOfMemberIsAValue() {
    assertStored(EVENT, new Paid(5), "{'@type':'Paid','cents':5}");
    assertStored(EVENT, new Opened(), "{'@type':'Opened'}");
    assertStored(EVENT, new Shipped(new Opened()), "{'@type':'Sent','after':{'@type':'Opened'}}");
    assertStored(EVENT, new Coupon("x"), "['Coupon','x']");
    assertStored(EVENT, Closed.WELL, "['Closed','WELL']");
    assertStored(EVENT, Closed.BADLY, "['Closed','BADLY']");
    assertStored(EVENT, Lost.INSTANCE, "{'@type':'Lost'}");
    assertThat(read(EVENT, "{'cents':5,'@type':'Paid'}")).isEqualTo(new Paid(5));
  }

  @Test
  void membersNestInPropertiesAndContainers() {
    assertStored(
        new Order(
            new Paid(1),
            List.of(Closed.WELL, new Opened()),
            Map.of("a", Set.of(Lost.INSTANCE)),
            Optional.of(new Paid(2))),
        "{'last':{'@type':'Paid','cents':1},'all':[['Closed','WELL'],{'@type':'Opened'}],"
            + "'ends':{'a':[{'@type':'Lost'}]},'next':{'@type':'Paid','cents':2}}");
    assertStored(
        Codec.json(new TypeReference<Map<String, List<Event>>>() {}),
        Map.of("a", List.of(new Opened())),
        "{'a':[{'@type':'Opened'}]}");
    Codec<Event[]> array = Codec.json(Event[].class);
    assertThat(array.decode(array.encode(new Paid[] {new Paid(1)}))).containsExactly(new Paid(1));
  }

  sealed interface Result<T> {}

  record Ok<T>(T value) implements Result<T> {}

  record Failed<T>(String why) implements Result<T> {}

  record Reply(Result<Event> result) {}

  @Test
  void typeArgumentsReachTheMembers() {
    String json = "{'@type':'Ok','value':{'@type':'Paid','cents':1}}";
    Codec<Result<Event>> codec = Codec.json(new TypeReference<>() {});
    assertStored(codec, new Ok<>(new Paid(1)), json);
    assertStored(codec, new Failed<>("no"), "{'@type':'Failed','why':'no'}");
    assertStored(new Reply(new Ok<>(new Paid(1))), "{'result':" + json + "}");
  }

  @Test
  void aMemberThatIsDeclaredAsItselfHasNoId() {
    assertStored(new Paid(5), "{'cents':5}");
    assertThat(read(Codec.json(Paid.class), "{'@type':'Paid','cents':5}")).isEqualTo(new Paid(5));
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  sealed interface Pet {}

  @JsonTypeName("cat")
  record Cat(int lives) implements Pet {}

  record Wrapped(
      @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
          Result<String> result) {}

  @Test
  void theApplicationsOwnTypeInfoRules() {
    assertStored(Codec.json(Pet.class), new Cat(9), "{'kind':'cat','lives':9}");
    assertStored(new Wrapped(new Ok<>("a")), "{'result':{'Ok':{'value':'a'}}}");
  }

  sealed interface Twins {
    interface Left {
      record Same(int x) implements Twins {}
    }

    interface Right {
      record Same(int x) implements Twins {}
    }

    final class Secretive implements Twins {
      private int secret;

      int next() {
        return ++secret;
      }
    }
  }

  record Alone(Lost lost) {}

  @Test
  void whatHasNoIdOfItsOwnIsRefused() {
    class Unlisted extends Custom {}
    assertRefusedBy(EVENT, new Shipped(new Unlisted()), "'after'", "Unlisted", "Seal");
    assertRefusedBy(Codec.json(Twins.class), new Twins.Right.Same(1), "'Same'", "@JsonTypeName");
    assertRefused(new Alone(Lost.INSTANCE), "'lost'", "singleton");
    Twins.Secretive secretive = new Twins.Secretive();
    secretive.next();
    assertRefusedBy(Codec.json(Twins.class), secretive, "'secret'");
  }

  @Test
  void anIdNamesAMemberAndNoOtherClass() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(EVENT, "{'@type':'java.util.ArrayList'}"))
        .withMessageContainingAll("Opened", "@JsonTypeName");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(EVENT, "{'cents':5}"))
        .withMessageContaining("@type");
  }

  record Point(int x, int y) {}

  record Name(String text) {}

  record Keyed(Map<Point, String> points, Map<Name, Integer> names, Map<Event, Integer> events) {}

  @Test
  void aRecordKeyIsNamedByItsJson() {
    assertStored(
        new Keyed(Map.of(new Point(1, 2), "p"), Map.of(new Name("n"), 1), Map.of(Closed.WELL, 2)),
        "{'points':{'{\\'x\\':1,\\'y\\':2}':'p'},'names':{'{\\'text\\':\\'n\\'}':1},"
            + "'events':{'[\\'Closed\\',\\'WELL\\']':2}}");
    Keyed odd =
        new Keyed(
            Map.of(),
            Map.of(new Name("{\"text\":\"n\"}"), 1, new Name(null), 2),
            Map.of(new Shipped(Lost.INSTANCE), 3));
    assertThat(copy(odd)).isEqualTo(odd);
  }
}
