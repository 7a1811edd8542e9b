package io.tridex.server.model;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * JSON as maps and lists: random values, and what editing them must give. The server edits bytes,
 * and shares no code with this. All text is compact, so the two must agree byte for byte.
 */
final class Documents {
  private static final JsonMapper MAPPER =
      JsonMapper.builder().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).build();

  private static final List<String> WORDS = List.of("", "a", "A", "ab", "b", "a\0", "😀");
  private static final List<Long> HEAVY = List.of(Long.MAX_VALUE, Long.MIN_VALUE, 1L << 62);

  /** A value with a number added to one field. */
  record Increment(String json, BigDecimal sum) {}

  private Documents() {}

  static Object parse(String json) {
    try {
      return MAPPER.readValue(json, Object.class);
    } catch (JacksonException e) {
      throw new IllegalArgumentException("not JSON", e);
    }
  }

  static String anyValue(Dice dice) {
    return any(dice, 5, false);
  }

  static String anyPatch(Dice dice) {
    return any(dice, 1, true);
  }

  /** Each member is there in so many of six cases. */
  private static String any(Dice dice, int sixths, boolean patch) {
    if (dice.oneIn(40)) {
      return dice.pick("{\"score\":", "{}{}", "7", "null", "[{\"score\":1},{\"score\":2}]");
    }
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("score", dice.oneIn(8) ? String.valueOf(dice.below(9)) : dice.between(-3, 8));
    members.put("name", dice.pick(WORDS));
    members.put("place", object(dice, "city", () -> dice.pick(WORDS), "n", () -> dice.below(9)));
    members.put("tags", dice.some(0, 3, () -> dice.pick(WORDS)));
    members.put("serial", dice.oneIn(2) ? null : dice.between(-10, 10));
    members.put("codes", dice.some(0, dice.oneIn(3) ? 3 : 0, () -> dice.between(-40, 40)));
    members.put("weight", dice.oneIn(12) ? dice.pick(HEAVY) : (long) dice.between(-50, 50));
    members.put(
        "items",
        dice.some(
            0, 3, () -> object(dice, "sku", () -> dice.pick(WORDS), "n", () -> dice.below(4))));
    members.put("extra", tree(dice, 3));
    members.keySet().removeIf(name -> dice.below(6) >= sixths && !(patch && name.equals("extra")));
    if (patch || dice.oneIn(25)) {
      Object odd = patch && !dice.oneIn(6) ? null : tree(dice, 1);
      members.put(dice.pick("score", "weight", "place", "tags", "serial"), odd);
    }
    return MAPPER.writeValueAsString(members);
  }

  private static Map<String, Object> object(
      Dice dice, String first, Supplier<Object> its, String second, Supplier<Object> others) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put(first, dice.oneIn(8) ? null : its.get());
    members.put(second, others.get());
    members.keySet().removeIf(name -> dice.oneIn(6));
    return members;
  }

  private static Object tree(Dice dice, int depth) {
    Supplier<Object> below = () -> tree(dice, depth - 1);
    return switch (dice.below(depth == 0 ? 4 : 9)) {
      case 0 -> null;
      case 1 -> dice.pick("x", "}\",:", "12");
      case 2 -> new BigDecimal(dice.pick("0.10", "5.0", "123456789012345678901234567890"));
      case 3 -> dice.oneIn(2);
      case 4 -> dice.some(0, 2, below);
      default -> object(dice, "a", below, dice.pick("b", "é\""), below);
    };
  }

  static String patched(String target, String patch) {
    return MAPPER.writeValueAsString(merge(parse(target), parse(patch)));
  }

  /** The algorithm of RFC 7396, section 2. */
  private static Object merge(Object target, Object patch) {
    if (!(patch instanceof Map<?, ?> changes)) {
      return patch;
    }
    Map<Object, Object> result =
        target instanceof Map<?, ?> members ? new LinkedHashMap<>(members) : new LinkedHashMap<>();
    changes.forEach(
        (name, change) -> {
          if (change == null) {
            result.remove(name);
          } else {
            result.put(name, merge(result.get(name), change));
          }
        });
    return result;
  }

  static Increment incremented(String json, String field, BigDecimal amount) {
    BigDecimal[] sum = {amount};
    Object result = add(parse(json), List.of(field.split("\\.", -1)), sum);
    return new Increment(MAPPER.writeValueAsString(result), sum[0]);
  }

  private static Object add(Object value, List<String> path, BigDecimal[] sum) {
    if (path.isEmpty()) {
      sum[0] = sum[0].add(value == null ? BigDecimal.ZERO : new BigDecimal(value.toString()));
      return value instanceof String ? sum[0].toPlainString() : sum[0];
    }
    if (!(value instanceof Map<?, ?> members)) {
      throw new IllegalArgumentException("no object");
    }
    Map<Object, Object> result = new LinkedHashMap<>(members);
    Object member = result.getOrDefault(path.get(0), path.size() == 1 ? null : Map.of());
    result.put(path.get(0), add(member, path.subList(1, path.size()), sum));
    return result;
  }
}
