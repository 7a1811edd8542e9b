package io.tridex.server.model;

import io.tridex.Page;
import io.tridex.View;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The commands that take a query. It keeps cursors from step to step, and across restarts. */
final class QueryCalls {
  /** A cursor of the server's, and the model's for the same place. */
  private record Paging(Choice choice, String real, String modelled) {}

  private final World world;
  private final List<Paging> pagings = new ArrayList<>();

  QueryCalls(World world) {
    this.world = world;
  }

  static List<Object> flat(List<Map.Entry<Object, Item>> entries, boolean keysOnly) {
    List<Object> reply = new ArrayList<>();
    for (Map.Entry<Object, Item> entry : entries) {
      reply.add(entry.getKey().toString());
      if (!keysOnly) {
        reply.add(JsonModel.json(entry.getValue()));
      }
    }
    return reply;
  }

  Call anyRead(Dice dice, String table) {
    int kind = dice.below(12);
    Choice choice =
        Choice.any(world, dice, table, view -> kind < 2 ? view.sum() != 0 : view.count() > 1);
    boolean keysOnly = dice.oneIn(2);
    List<String> keys = keysOnly ? List.of("KEYSONLY") : List.of();
    return switch (kind) {
      case 0, 1 -> windowed("TD.SUM", choice, dice, List.of(), View::sum);
      case 2 -> windowed("TD.COUNT", choice, dice, List.of(), View::count);
      case 3 -> windowed("TD.EXPLAIN", choice, dice, List.of(), view -> anyPlan());
      case 4, 5 -> rank(choice, world.anyKey(table, dice));
      case 6, 7, 8 -> page(choice, dice.between(1, 4), keys, dice);
      default ->
          windowed("TD.RANGE", choice, dice, keys, view -> flat(view.stream().toList(), keysOnly));
    };
  }

  private static Call.Any anyPlan() {
    return new Call.Any("plan", reply -> reply instanceof String plan && !plan.isBlank());
  }

  private static Call windowed(
      String command,
      Choice choice,
      Dice dice,
      List<String> options,
      Function<View<Object, Item>, Object> reply) {
    long skip = dice.oneIn(3) ? dice.below(5) : 0;
    long limit = dice.oneIn(3) ? dice.below(7) : Long.MAX_VALUE;
    return Call.of(
        actual -> reply.apply(choice.view().get().skip(skip).limit(limit)),
        command,
        choice.table(),
        choice.words(),
        limit == Long.MAX_VALUE ? List.of() : List.of("LIMIT", limit),
        skip == 0 ? List.of() : List.of("SKIP", skip),
        options);
  }

  private static Call rank(Choice choice, Object key) {
    List<String> words = choice.words();
    return Call.of(
        actual -> {
          long rank = choice.view().get().rankOf(key);
          return rank < 0 ? null : rank;
        },
        "TD.RANK",
        choice.table(),
        words.get(0),
        key,
        words.subList(1, words.size()));
  }

  private Call page(Choice fresh, int size, List<String> keys, Dice dice) {
    Paging from =
        pagings.isEmpty() || dice.oneIn(3) ? new Paging(fresh, null, null) : pagings.remove(0);
    Choice choice = from.choice;
    return Call.of(
        actual -> {
          Page<Object, Item> page = choice.view().get().page(from.modelled, size);
          if (from.modelled != null && world.model.isInDoubt(choice.table(), from.modelled)) {
            return new Call.Any("page", List.class::isInstance);
          }
          List<Object> reply = new ArrayList<>();
          reply.add(page.next() == null ? null : anyCursor(choice, page.next()));
          reply.add(flat(page.entries(), !keys.isEmpty()));
          return reply;
        },
        "TD.PAGE",
        choice.table(),
        choice.words(),
        from.real == null ? List.of() : List.of("AFTER", from.real),
        "LIMIT",
        size,
        keys);
  }

  private Call.Any anyCursor(Choice choice, String modelled) {
    return new Call.Any(
        "cursor",
        reply -> reply instanceof String real && pagings.add(new Paging(choice, real, modelled)));
  }

  /** Takes the milliseconds to wait, or null. Its model answers null where the server waits. */
  Call pop(Dice dice, String table, Integer block) {
    Choice choice = Choice.any(world, dice, table, view -> view.count() > 0);
    int limit = dice.between(1, 3);
    return Call.of(
        actual -> {
          List<Map.Entry<Object, Item>> taken = new ArrayList<>();
          View<Object, Item> view = choice.view().get();
          while (taken.size() < limit && view.count() > 0) {
            taken.add(view.pollFirst());
          }
          return taken.isEmpty() && block != null ? null : flat(taken, false);
        },
        "TD.POP",
        table,
        choice.words(),
        limit == 1 && dice.oneIn(2) ? List.of() : List.of("LIMIT", limit),
        block == null ? List.of() : List.of("BLOCK", block));
  }
}
