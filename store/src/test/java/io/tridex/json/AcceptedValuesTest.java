package io.tridex.json;

import static io.tridex.json.RoundTrips.assertStored;
import static io.tridex.json.RoundTrips.copy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tridex.Codec;
import java.math.BigDecimal;
import java.net.URI;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** What differs from its copy only in ways that do not count is stored. */
class AcceptedValuesTest {
  @JsonIgnoreProperties("listed")
  public static final class Session {
    public String user;
    public transient String socket;
    @JsonIgnore public String marked;
    public String listed;

    @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
    public String password;

    private String token;

    @JsonIgnore
    public String getToken() {
      return token;
    }

    public long getNow() {
      return System.nanoTime();
    }

    public boolean isOpen() {
      return socket != null;
    }
  }

  @Test
  void whatTheClassLeavesOutOrDerivesDoesNotCount() {
    Session session = new Session();
    session.user = "ada";
    session.socket = session.marked = session.listed = session.password = session.token = "x";

    Session copy = copy(session);
    assertThat(copy.user).isEqualTo("ada");
    assertThat(new String[] {copy.socket, copy.marked, copy.listed, copy.password, copy.token})
        .containsOnlyNulls();
  }

  public static class Caching {
    public String text = "abc";
    final Object monitor = new Object();
    final ReentrantLock lock = new ReentrantLock();
    private String label;
    private int length;
    private String note;
    boolean noteWasSet;

    public String getNote() {
      return note;
    }

    public void setNote(String note) {
      this.note = note;
      noteWasSet = true;
    }

    public int getSize() {
      length = length == 0 ? text.length() : length;
      return length;
    }

    @Override
    public String toString() {
      label = label == null ? "<" + text + ">" : label;
      return label;
    }
  }

  public static final class Hashing {
    public String text = "abc";
    private int hash;
    private String upper;

    String upper() {
      upper = upper == null ? text.toUpperCase(Locale.ROOT) : upper;
      return upper;
    }

    public long getNow() {
      return System.nanoTime();
    }

    @Override
    public int hashCode() {
      hash = hash == 0 ? text.hashCode() : hash;
      return hash;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Hashing hashing && text.equals(hashing.text);
    }
  }

  @Test
  void cachesLocksAndMarksOfSettersDoNotCount() {
    Caching caching = new Caching();
    assertThat(caching.toString()).isEqualTo(copy(caching).toString());
    Hashing hashing = new Hashing();
    assertThat(hashing.upper() + hashing.hashCode()).isEqualTo("ABC" + copy(hashing).hashCode());
  }

  record Containers(
      List<String> list,
      Set<Caching> withoutEquals,
      Set<Integer> set,
      Collection<Integer> any,
      Queue<String> queue,
      Map<String, int[]> map,
      Optional<String> absent) {}

  @Test
  @SuppressWarnings({"JdkObsolete", "NullOptional"})
  void aContainersImplementationDoesNotCount() {
    Set<Caching> many =
        IntStream.range(0, 2000)
            .mapToObj(
                i -> {
                  Caching element = new Caching();
                  element.text = "t" + i % 1500;
                  return element;
                })
            .collect(Collectors.toSet());
    Map<String, int[]> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    map.put("a", new int[] {1});
    Containers copy =
        copy(
            new Containers(
                new LinkedList<>(List.of("b", "a")),
                many,
                new LinkedHashSet<>(List.of(9, 1)),
                Set.of(4),
                new ArrayDeque<>(List.of("q")),
                map,
                null));

    assertThat(copy.list()).containsExactly("b", "a");
    assertThat(copy.withoutEquals()).hasSize(2000);
    assertThat(copy.map().get("a")).containsExactly(1);
    assertThat(copy.absent()).isEmpty();
  }

  record Loose(Map<String, Object> map, JsonNode tree, JsonNode none, Number number) {}

  @Test
  @SuppressWarnings("DoubleBraceInitialization")
  void jsonLikeContentCountsByValue() {
    Map<String, Object> map =
        new HashMap<>() {
          {
            put("numbers", List.of(5L, (short) 1, 0.1f, new BigDecimal("1.10"), Long.MAX_VALUE));
            put("nested", Map.of("set", Set.of("a"), "array", new String[] {"b"}));
            put("null", null);
          }
        };
    ObjectNode tree = JsonNodeFactory.instance.objectNode().put("long", 5L).put("float", 0.1f);
    tree.putArray("more").add(new BigDecimal("1.10")).add(new byte[] {1}).addNull();

    Loose copy = copy(new Loose(map, tree, null, 7L));
    assertThat(copy.map()).containsEntry("numbers", List.of(5, 1, 0.1, 1.1, Long.MAX_VALUE));
    assertThat(copy.tree().get("long").asLong()).isEqualTo(5);
    assertThat(copy.number()).isEqualTo(7);
    assertThat(Codec.json(JsonNode.class).encode(tree)).asString().contains("1.10");
  }

  /** Keeps only the part that it says matters. */
  static final class Code {
    private final String text;

    @JsonCreator
    Code(String text) {
      this.text = text;
    }

    @JsonValue
    String canonical() {
      return text.toUpperCase(Locale.ROOT);
    }
  }

  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  record Formed(
      @JsonFormat(pattern = "yyyy-MM-dd HH:mm") LocalDateTime minute,
      @JsonSerialize(using = ToStringSerializer.class) Object text,
      Code code,
      List<String> empty) {}

  @Test
  void aFormThatTheClassChoosesSaysWhatIsKept() {
    LocalDateTime time = LocalDateTime.of(2026, 1, 2, 3, 4, 5);
    Formed copy = copy(new Formed(time, 5, new Code("ab"), List.of()));

    assertThat(copy.minute()).isEqualTo(time.withSecond(0));
    assertThat(copy.text()).isEqualTo("5");
    assertThat(copy.code().text).isEqualTo("AB");
    assertThat(copy.empty()).isNull();
  }

  public static final class Parent {
    @JsonManagedReference public List<Child> children = new ArrayList<>();
    private final Map<String, Object> rest = new HashMap<>();
    private String mTitle;
    private String note;

    @JsonAnyGetter
    Map<String, Object> rest() {
      return rest;
    }

    @JsonAnySetter
    void add(String name, Object value) {
      rest.put(name, value);
    }

    public String getTitle() {
      return mTitle;
    }

    public void setTitle(String title) {
      mTitle = title;
    }

    public String getNote() {
      return note == null ? "none" : note;
    }
  }

  public static final class Child {
    @JsonBackReference public Parent parent;
    public int age;
  }

  @Test
  void beansOfManyStylesReadBack() {
    Parent parent = new Parent();
    parent.setTitle("t");
    parent.add("extra", 1L);
    parent.children.add(new Child());
    parent.children.get(0).parent = parent;

    Parent copy = copy(parent);
    assertThat(copy.getTitle() + copy.getNote() + copy.rest()).isEqualTo("tnone{extra=1}");
    assertThat(copy.children.get(0).parent).isSameAs(copy);
  }

  record Assorted(Date date, ZoneId zone, URI uri, Locale locale, AtomicLong count, double nan) {}

  @Test
  @SuppressWarnings("JavaUtilDate")
  void theJdksValuesReadBack() {
    Assorted value =
        new Assorted(
            new Timestamp(1234),
            ZoneId.of("Europe/Paris"),
            URI.create("urn:a"),
            Locale.CANADA,
            new AtomicLong(3),
            Double.NaN);
    assertThat(copy(value))
        .usingRecursiveComparison()
        .ignoringFields("date", "nan")
        .isEqualTo(value);
    assertThat(copy(value).date().getTime()).isEqualTo(1234);
    assertThat(copy(value).nan()).isNaN();
  }

  record Plain(int value) {}

  @Test
  void aGenericTypeKeepsItsArguments() {
    assertStored(
        Codec.json(new TypeReference<Map<Long, List<Plain>>>() {}),
        Map.of(1L, List.of(new Plain(2))),
        "{'1':[{'value':2}]}");
  }
}
