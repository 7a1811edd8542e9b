package io.tridex.json;

import static io.tridex.json.RoundTrips.assertRefused;
import static io.tridex.json.RoundTrips.assertRefusedBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tridex.Codec;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Comparator;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedSet;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;

/** What would not read back the same is refused, by the name of its property. */
class RefusedValuesTest {
  public static class Account {
    public String owner = "ada";

    @Override
    public boolean equals(Object other) {
      return other instanceof Account account && owner.equals(account.owner);
    }

    @Override
    public int hashCode() {
      return owner.hashCode();
    }
  }

  public static class Savings extends Account {}

  record Bank(Map<String, List<Account>> branches, Set<Account> closed) {}

  @Test
  void aSubclassIsRefusedAtAnyDepthAndAnyWrite() {
    Codec<Bank> codec = Codec.json(Bank.class);
    for (int i = 0; i < 1000; i++) {
      codec.encode(new Bank(Map.of("a", List.of(new Account())), Set.of(new Account())));
    }
    assertRefusedBy(
        codec,
        new Bank(Map.of("a", List.of(new Account(), new Savings())), Set.of()),
        "'branches[a][1]'",
        "Savings",
        "sealed");
    assertRefused(new Bank(Map.of(), Set.of(new Savings())), "'closed[an element]'");
    assertRefusedBy(Codec.json(Account.class), new Savings(), "the value is a", "Savings");
  }

  public static final class User {
    private final boolean isActive;

    public User() {
      this(false);
    }

    User(boolean isActive) {
      this.isActive = isActive;
    }

    public boolean isActive() {
      return isActive;
    }

    /** Like an entity's, which compares an id. */
    @Override
    public boolean equals(Object other) {
      return other instanceof User;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  public static final class Counter {
    public String name = "n";
    private int count;

    int next() {
      return ++count;
    }
  }

  @Test
  void stateWithNoWayBackIsRefusedOnceItMatters() {
    assertThat(RoundTrips.copy(new User(false)).isActive()).isFalse();
    assertRefused(new User(true), "'isActive'", "@JsonProperty");

    Counter counter = new Counter();
    assertThat(RoundTrips.copy(counter).name).isEqualTo("n");
    counter.next();
    assertRefused(counter, "'count'", "transient");
  }

  public static final class Money {
    private final String unit;
    private final int cents;

    Money(String unit, int cents) {
      this.unit = unit;
      this.cents = cents;
    }

    public String getUnit() {
      return unit;
    }

    public int getCents() {
      return cents;
    }
  }

  interface Priced {}

  record Price(int cents) implements Priced {}

  record Bill(Map<Money, String> notes) {}

  @Test
  void whatJacksonCannotMakeIsRefusedWithAdvice() {
    record Sale(Money total, Priced item) {}
    assertRefused(new Sale(new Money("EUR", 5), null), "'total'", "@JsonCreator", "-parameters");
    assertRefused(new Sale(null, new Price(1)), "'item'", "Seal the type");
    assertRefused(new Bill(Map.of(new Money("EUR", 5), "")), "'notes'", "keys that are");
  }

  record Box<T>(T content) {}

  @Test
  void whatAnOpenTypeWouldTurnIntoSomethingElseIsRefused() {
    for (Object content :
        List.of(
            new Price(1),
            Instant.EPOCH,
            new UUID(1, 2),
            DayOfWeek.MONDAY,
            new byte[] {1},
            Double.NaN,
            new BigDecimal("0.12345678901234567890123"),
            Map.of(1, "a"),
            Optional.of("a"))) {
      assertRefused(new Box<>(content), "'content");
      assertRefusedBy(Codec.json(Object.class), content, "would read back");
    }
    record Amount(Number value) {}
    assertRefused(new Amount(new BigDecimal("0.12345678901234567890123")), "'value'", "Double");
    assertRefusedBy(Codec.json(Object.class), new Price(1), "LinkedHashMap");
  }

  @Test
  void aComparatorIsRefusedWhereItsOrderIsPromised() {
    record Ranking(SortedSet<String> names, Queue<Integer> waiting) {}
    SortedSet<String> names = new TreeSet<>(Comparator.reverseOrder());
    assertRefused(new Ranking(names, null), "'names'", "comparator");
    assertRefused(new Ranking(null, new PriorityQueue<>(List.of(3, 1))), "'waiting'");
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void whatLosesPrecisionIsRefused() {
    record Old(Date date, Calendar calendar, Pattern pattern) {}
    Timestamp nanos = Timestamp.from(Instant.ofEpochSecond(1, 1));
    assertRefused(new Old(nanos, null, null), "'date'", "java.time");
    Calendar tokyo = new GregorianCalendar(TimeZone.getTimeZone("Asia/Tokyo"));
    assertRefused(new Old(null, tokyo, null), "'calendar'", "java.time");
    assertRefused(new Old(null, null, Pattern.compile("a", Pattern.DOTALL)), "'pattern'");
    Codec<Optional<Optional<String>>> nested = Codec.json(new TypeReference<>() {});
    assertRefusedBy(nested, Optional.empty(), "the value");
  }

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public static final class Defaulted {
    public String colour = "red";
  }

  public static final class Tags extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
    public String owner;
  }

  record Cents(int amount) {
    Cents {
      amount *= 100;
    }
  }

  @Test
  void whatItsOwnClassWouldChangeIsRefused() {
    Defaulted defaulted = new Defaulted();
    defaulted.colour = null;
    assertRefused(defaulted, "'colour'", "is null");
    Tags tags = new Tags();
    tags.owner = "ada";
    assertRefused(tags, "'owner'");
    Codec<Cents> codec = Codec.json(Cents.class);
    for (int i = 0; i < 40; i++) {
      assertRefusedBy(codec, new Cents(1), "'amount'", "constructor");
      assertThat(codec.decode(codec.encode(new Cents(0))).amount()).isZero();
    }
  }
}
