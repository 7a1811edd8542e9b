package io.tridex.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.SchemaException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

class JsonIndexTest {
  private final Logger logger = Logger.getLogger("io.tridex");
  private final List<String> warnings = new ArrayList<>();
  private final Store store = Store.inMemory();

  @BeforeEach
  void listen() {
    logger.setFilter(entry -> !warnings.add(entry.getMessage()));
  }

  @AfterEach
  void close() {
    logger.setFilter(null);
    store.close();
  }

  record Note(String text, @JsonIgnore String draft) {}

  /** An application's codec around ours, which may also skip the check, as release 1.0.0 did. */
  record Wrapping<V>(String name, Codec<V> inner) implements Codec<V> {
    @Override
    public byte[] encode(V value) {
      return JsonMapper.shared().writeValueAsBytes(value);
    }

    @Override
    public V decode(byte[] bytes) {
      return inner.decode(bytes);
    }
  }

  @Test
  @SuppressWarnings("NullOptional")
  void anIndexFunctionSeesWhatGetShows() {
    HashIndex<Note, String> draft = Index.hashed("d", KeyType.STRING, note -> "" + note.draft());
    Codec<Note> json = Codec.json(Note.class);
    for (Codec<Note> codec : List.of(json, new Wrapping<>("json", json))) {
      Table<Long, Note> notes = store.table("notes", KeyType.LONG, codec, draft);
      notes.put(1L, new Note("a", "secret"));
      notes.compute(2L, (key, old) -> new Note("b", "secret"));
      assertThat(notes.by(draft).equalTo("null").keys()).containsExactly(1L, 2L);
    }

    record Maybe(Optional<String> text) {}
    HashIndex<Maybe, String> text = Index.hashed("t", KeyType.STRING, maybe -> "" + maybe.text());
    Table<Long, Maybe> maybes = store.table("maybes", KeyType.LONG, Codec.json(Maybe.class), text);
    maybes.put(1L, new Maybe(null));
    assertThat(maybes.by(text).equalTo("" + maybes.get(1L).text()).count()).isEqualTo(1);
  }

  @Test
  void keysThatHaveDriftedAreRebuiltAsAdvised() {
    Codec<Note> codec = Codec.json(Note.class);
    store
        .table("t", KeyType.LONG, codec, Index.hashed("d", KeyType.STRING, (Note note) -> "secret"))
        .put(1L, new Note("a", "secret"));
    HashIndex<Note, String> draft = Index.hashed("d", KeyType.STRING, note -> "" + note.draft());

    assertThatThrownBy(() -> store.table("t", KeyType.LONG, codec, draft))
        .isInstanceOf(SchemaException.class)
        .hasMessageContainingAll(".version(2)", "subclass");
    HashIndex<Note, String> next = draft.version(2);
    assertThat(store.table("t", KeyType.LONG, codec, next).by(next).equalTo("null").count())
        .isOne();
  }

  sealed interface Event {}

  record Paid(int cents) implements Event {}

  record Moved(Place to) implements Event {}

  @Test
  void aRecordThatCannotBeReadIsMendedAsAdvised() {
    store
        .table("t", KeyType.LONG, Codec.JSON, Index.hashed("i", KeyType.INT, String::length))
        .put(1L, "{\"cents\":5}");
    HashIndex<Event, Integer> index = Index.hashed("i", KeyType.INT, Event::hashCode);
    Codec<Event> codec = Codec.json(Event.class);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.table("t", KeyType.LONG, codec, index))
        .withMessageContainingAll("@type", "drop", "rawTable(\"t\")");
    store.dropIndex("t", "i");
    store.rawTable("t").put(1L, "{\"@type\":\"Paid\",\"cents\":5}".getBytes(UTF_8));
    assertThat(store.table("t", KeyType.LONG, codec, index).get(1L)).isEqualTo(new Paid(5));
  }

  record Place(String cityName, Place within) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(Cat.class))
  interface Pet {}

  record Cat(int lives) implements Pet {}

  record Open(@JsonAnyGetter Map<String, String> rest) {}

  record Flat(@JsonUnwrapped Place place) {}

  record Person(
      @JsonProperty("full_name") String name,
      @JsonIgnore String draft,
      @JsonProperty("a.b") int dotted,
      Instant born,
      List<Place> homes,
      Optional<Event> last,
      Pet pet,
      Map<String, Integer> scores,
      JsonNode tree,
      Object any,
      Open open,
      Flat flat) {
    public boolean isAdult() {
      return true;
    }
  }

  private <V> void open(Codec<V> codec, String field) {
    store.table("t", KeyType.LONG, codec, Index.<V, String>hashed("i", KeyType.STRING, field));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "full_name",
        "a.b",
        "adult",
        "homes.within.within.cityName",
        "last.@type",
        "last.cents",
        "last.to.cityName",
        "pet.kind",
        "pet.lives",
        "scores.x",
        "tree.x.y",
        "any.x",
        "open.x",
        "flat.cityName"
      })
  void aFieldThatTheJsonMayHaveGetsNoWarning(String field) {
    open(Codec.json(Person.class), field);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name",
        "draft",
        "a",
        "born.year",
        "full_name.x",
        "homes.city",
        "last.euros",
        "last.to.city",
        "pet.legs"
      })
  void aFieldThatTheClassLacksGetsOneWarning(String field) {
    open(Codec.json(Person.class), field);
    open(Codec.json(Person.class), field);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("Index 'i' of table 't'", "'" + field + "'", "Person", "full_name");
  }

  @Test
  void fieldsAreLookedUpForEachNewCodecAndIndex() {
    open(Codec.JSON, "cityName");
    open(Codec.json(Place.class), "cityName");
    assertThat(warnings).isEmpty();

    JsonMapper snake =
        JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build();
    store.table("t", KeyType.LONG, Codec.json(Place.class, snake));
    assertThat(warnings).singleElement().asString().contains("'cityName'", "city_name");

    store.rawTable("t").addIndex(Index.hashed("j", KeyType.STRING, "town"));
    assertThat(warnings).hasSize(2).last().asString().contains("'town'");
  }
}
