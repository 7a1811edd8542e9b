package io.tridex.server.model;

import static io.tridex.server.model.Call.flag;

import io.tridex.Table;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.model.JsonModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The commands that create, describe and drop one table and its indexes. */
record SchemaCalls(World world, Dice dice, String name) {

  Call any() {
    JsonModel model = world.model;
    if (!model.has(name) && !dice.oneIn(4)) {
      return create();
    }
    String index = dice.oneIn(8) ? "@key" : dice.pick(FieldIndex.ALL).name();
    return switch (dice.below(24)) {
      case 0 ->
          dice.oneIn(3)
              ? Call.of(actual -> flag(model.dropTable(name)), "TD.DROP", name)
              : create();
      case 1, 2, 3, 4 ->
          Call.of(actual -> flag(model.dropIndex(name, index)), "TD.DROP", name, index);
      case 5, 6, 7 -> Call.of(actual -> description(), "TD.DESCRIBE", name);
      case 8 -> Call.of(actual -> tableNames(), "TD.TABLES");
      default -> index(index);
    };
  }

  Call create() {
    return Call.of(
        actual -> {
          world.create(name);
          return "OK";
        },
        "TD.CREATE",
        name,
        name.equals("string") ? List.of() : List.of("KEY", name));
  }

  Call index(String indexName) {
    FieldIndex index = FieldIndex.named(indexName);
    return Call.of(
        actual -> {
          try {
            if (index == null) {
              world.model.addKeyOrder(name);
            } else {
              index.addTo(world.model, name);
            }
            return "OK";
          } catch (UniqueViolationException | IllegalArgumentException | ArithmeticException e) {
            // With faults of both kinds among the records, either may be met first.
            if (index.unique() && hasBadValue(index) && actual instanceof Call.Refused) {
              return actual;
            }
            throw e;
          }
        },
        "TD.INDEX",
        name,
        indexName,
        index == null ? List.of() : definition(index));
  }

  private boolean hasBadValue(FieldIndex index) {
    return !world.model.table(name).inserted().values().stream().allMatch(index::fits);
  }

  private List<String> definition(FieldIndex index) {
    List<String> words = new ArrayList<>(List.of(index.sorted() ? "SORTED" : "HASHED"));
    if (index.unique()) {
      words.add("UNIQUE");
    }
    int on = words.size();
    words.add("ON");
    for (int i = 0; i < index.fields().size(); i++) {
      words.addAll(List.of(index.fields().get(i), index.types().get(i)));
    }
    if (index.summing()) {
      words.addAll(dice.oneIn(2) ? on : words.size(), List.of("SUM", FieldIndex.WEIGHT));
    }
    return words;
  }

  private List<String> tableNames() {
    return Stream.concat(Stream.of("default"), world.model.tables().stream().map(Table::name))
        .sorted()
        .toList();
  }

  private List<Object> description() {
    long records = world.model.table(name).size();
    List<?> indexes = world.model.indexes(name).stream().map(this::description).toList();
    return List.of(
        "name", name, "key", name, "codec", "json", "records", records, "indexes", indexes);
  }

  private List<Object> description(String indexName) {
    FieldIndex index =
        indexName.equals("@key")
            ? new FieldIndex(indexName, true, false, false, List.of(), List.of(name))
            : FieldIndex.named(indexName);
    List<Object> entry =
        new ArrayList<>(List.of("name", indexName, "kind", index.sorted() ? "sorted" : "hashed"));
    entry.addAll(List.of("unique", flag(index.unique())));
    entry.addAll(List.of("type", JsonModel.type(index.types()).name(), "fields", index.fields()));
    entry.addAll(index.summing() ? List.of("sum", FieldIndex.WEIGHT) : List.of());
    return entry;
  }
}
