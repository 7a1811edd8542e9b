package io.tridex.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tridex.Codec;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Month;
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;

/**
 * Values that release 1.0.0 could store and read, near those that have gained a stored form since.
 * Run with that release, {@link #main} printed {@code src/test/released/json/java.tsv}.
 */
public final class ReleasedShapes {
  private ReleasedShapes() {}

  record Sample<V>(Class<V> type, V value) {
    String write() {
      return new String(Codec.json(type).encode(value), UTF_8);
    }

    String read(String json) {
      return Codec.json(type).decode(json.getBytes(UTF_8)).toString();
    }
  }

  public static sealed class Vehicle {
    public int wheels = 4;

    @Override
    public String toString() {
      return getClass().getSimpleName() + wheels;
    }
  }

  public static final class Truck extends Vehicle {
    public int load = 9;
  }

  sealed interface Shape {}

  record Circle(int radius) implements Shape {}

  enum Dot implements Shape {
    SMALL
  }

  record Drawing(Circle circle, List<Dot> dots, Shape none, List<Shape> empty) {}

  record Narrowed(
      @JsonDeserialize(as = Dot.class) Shape one,
      @JsonDeserialize(contentAs = Circle.class) List<Shape> many) {}

  static final class ShapeWriter extends ValueSerializer<Shape> {
    @Override
    public void serialize(Shape shape, JsonGenerator generator, SerializationContext context) {
      generator.writeNumber(((Circle) shape).radius());
    }
  }

  static final class ShapeReader extends ValueDeserializer<Shape> {
    @Override
    public Shape deserialize(JsonParser parser, DeserializationContext context) {
      return new Circle(parser.getIntValue());
    }
  }

  record ByHand(
      @JsonSerialize(using = ShapeWriter.class) @JsonDeserialize(using = ShapeReader.class)
          Shape one,
      @JsonSerialize(contentUsing = ShapeWriter.class)
          @JsonDeserialize(contentUsing = ShapeReader.class)
          Map<String, Shape> many) {}

  sealed interface Unit {
    @JsonCreator
    static Unit of(String symbol) {
      return new Metric(symbol);
    }
  }

  record Metric(@JsonValue String symbol) implements Unit {}

  @JsonDeserialize(as = Only.class)
  sealed interface Single {}

  record Only(int x) implements Single {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "kind")
  sealed interface Tagged {}

  record Label(String text) implements Tagged {}

  record Annotated(Unit unit, Single single, List<Tagged> tagged) {}

  record Id(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  record Name(String text) {}

  static final class CircleKey extends KeyDeserializer {
    @Override
    public Object deserializeKey(String key, DeserializationContext context) {
      return new Circle(Integer.parseInt(key.replaceAll("Circle.radius=|]", "")));
    }
  }

  record Keys(
      Map<Id, Integer> ids,
      Map<Metric, Integer> units,
      @JsonDeserialize(keyUsing = CircleKey.class) Map<Circle, Integer> circles) {}

  record Names(Map<Name, Integer> names) {}

  record Scalars(
      ZonedDateTime time,
      Duration length,
      Year year,
      Month month,
      DayOfWeek day,
      BigDecimal price,
      double nan,
      Optional<Character> letter) {}

  /** Those whose name starts with "lossy" read back changed, and must go on reading that way. */
  static Map<String, Sample<?>> samples() {
    Map<String, Sample<?>> all = new LinkedHashMap<>();
    Circle circle = new Circle(2);
    all.put("concrete sealed class", new Sample<>(Vehicle.class, new Vehicle()));
    all.put("lossy subclass", new Sample<>(Vehicle.class, new Truck()));
    all.put("permitted class", new Sample<>(Truck.class, new Truck()));
    all.put("permitted record", new Sample<>(Circle.class, circle));
    add(all, new Drawing(circle, List.of(Dot.SMALL), null, List.of()));
    add(all, new Narrowed(Dot.SMALL, List.of(circle)));
    add(all, new ByHand(circle, Map.of("a", circle)));
    add(all, new Annotated(new Metric("m"), new Only(1), List.of(new Label("l"))));
    all.put("sealed with a creator", new Sample<>(Unit.class, new Metric("m")));
    add(all, new Keys(Map.of(new Id("{}"), 1), Map.of(new Metric("m"), 2), Map.of(circle, 3)));
    all.put("lossy key", new Sample<>(Names.class, new Names(Map.of(new Name("n"), 1))));
    add(
        all,
        new Scalars(
            ZonedDateTime.parse("2026-10-25T02:30+01:00[Europe/Paris]"),
            Duration.ofNanos(1),
            Year.of(2026),
            Month.MAY,
            DayOfWeek.FRIDAY,
            new BigDecimal("1.10"),
            Double.NaN,
            Optional.of('x')));
    return all;
  }

  @SuppressWarnings("unchecked")
  private static <V> void add(Map<String, Sample<?>> all, V value) {
    all.put(value.getClass().getSimpleName(), new Sample<>((Class<V>) value.getClass(), value));
  }

  public static void main(String[] arguments) {
    samples()
        .forEach(
            (name, sample) ->
                System.out.println(
                    String.join("\t", name, sample.write(), sample.read(sample.write()))));
  }
}
