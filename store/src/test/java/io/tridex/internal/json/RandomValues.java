package io.tridex.internal.json;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;

/** Values of any plain type, often at the edges of their range. */
record RandomValues(SplittableRandom random) {
  @SuppressWarnings("JdkObsolete") // Jackson writes a list without random access by other code.
  Object of(Type type, int depth) throws ReflectiveOperationException {
    boolean primitive = type instanceof Class<?> raw && raw.isPrimitive();
    if (depth > 0 && !primitive && random.nextInt(16) < depth) {
      return null;
    } else if (type instanceof ParameterizedType generic && generic.getRawType() == Map.class) {
      Map<String, Object> map = rarely() ? new TreeMap<>() : new HashMap<>();
      for (int left = random.nextInt(3); left > 0; left--) {
        map.put(text(), of(generic.getActualTypeArguments()[1], depth + 1));
      }
      return map;
    } else if (type instanceof ParameterizedType generic) {
      List<Object> elements = rarely() ? new LinkedList<>() : new ArrayList<>();
      for (int left = random.nextInt(3); left > 0; left--) {
        elements.add(of(generic.getActualTypeArguments()[0], depth + 1));
      }
      return generic.getRawType() == List.class ? elements : new LinkedHashSet<>(elements);
    }
    Class<?> raw = (Class<?>) type;
    if (raw.isEnum()) {
      return raw.getEnumConstants()[random.nextInt(raw.getEnumConstants().length)];
    } else if (!raw.isRecord()) {
      return scalar(MethodType.methodType(raw).wrap().returnType().getSimpleName());
    }
    RecordComponent[] parts = raw.getRecordComponents();
    Object[] arguments = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      arguments[i] = of(parts[i].getGenericType(), depth + 1);
    }
    Constructor<?> constructor =
        raw.getDeclaredConstructor(
            Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    try {
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException refused) {
      return of(type, depth);
    }
  }

  private Object scalar(String type) {
    return switch (type) {
      case "String" -> text();
      case "Boolean" -> random.nextBoolean();
      case "Byte" -> (byte) whole(8);
      case "Short" -> (short) whole(16);
      case "Integer" -> (int) whole(32);
      case "Long" -> whole(64);
      case "Float" -> rarely() ? Float.intBitsToFloat((int) whole(32)) : (float) real();
      case "Double" -> real();
      case "BigDecimal" ->
          new BigDecimal(
              BigInteger.valueOf(whole(64)).pow(rarely() ? random.nextInt(70) : 1),
              rarely() ? (int) whole(32) : random.nextInt(-3, 22));
      case "UUID" -> new UUID(whole(64), random.nextLong());
      case "Instant" -> instant();
      case "LocalDate" -> LocalDate.ofInstant(instant(), ZoneOffset.UTC);
      case "LocalDateTime" -> LocalDateTime.ofInstant(instant(), ZoneOffset.UTC);
      default -> throw new IllegalArgumentException(type);
    };
  }

  private boolean rarely() {
    return random.nextInt(25) == 0;
  }

  private long whole(int bits) {
    return switch (random.nextInt(8)) {
      case 0 -> Long.MIN_VALUE >> (64 - bits);
      case 1 -> Long.MAX_VALUE >> (64 - bits);
      case 2 -> BigInteger.TEN.pow(random.nextInt(19)).longValue() - random.nextInt(2);
      default -> random.nextLong() >> random.nextInt(64 - bits, 64);
    };
  }

  private double real() {
    if (rarely()) {
      return random.nextInt(-1, 2) / (random.nextBoolean() ? 0.0 : Double.NEGATIVE_INFINITY);
    }
    return random.nextInt(4) == 0
        ? Double.longBitsToDouble(random.nextLong())
        : whole(50) / Math.pow(10, random.nextInt(16));
  }

  private Instant instant() {
    long first = LocalDate.of(0, 1, 1).toEpochDay() * 86_400;
    long end = LocalDate.of(10_000, 1, 1).toEpochDay() * 86_400;
    long second =
        rarely()
            ? (random.nextBoolean() ? first : end) - random.nextInt(2)
            : random.nextLong(first, end);
    int unit = BigInteger.TEN.pow(random.nextInt(10)).intValue();
    return Instant.ofEpochSecond(
        rarely() ? second / 60 * 60 : second, (long) random.nextInt(1_000_000_000 / unit) * unit);
  }

  /** Long text crosses the ends of Jackson's segments and buffers. */
  private String text() {
    StringBuilder text = new StringBuilder();
    int kinds = random.nextInt(1, 6);
    for (int left = random.nextInt(random.nextInt(60) == 0 ? 9000 : 20); left > 0; left--) {
      text.appendCodePoint(
          switch (random.nextInt(kinds)) {
            case 0 -> random.nextInt('a', 'z');
            case 1 -> random.nextInt(0x82);
            case 2 -> random.nextInt(0x7F0, 0x810);
            case 3 -> random.nextInt(0xFFF0, 0x10010);
            default -> random.nextInt(0xE000, Character.MAX_CODE_POINT + 1);
          });
    }
    return text.append(rarely() ? "\ud83d" : "").toString();
  }
}
