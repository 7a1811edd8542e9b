package example.library;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.mapdb.Serializer;

/** Stores records of its own, reopens them from a checkpoint, and prints what it finds. */
public final class Library {
  record Player(String name, long score, LocalDate joined, List<String> teams) {}

  sealed interface Prize {}

  record Medal(String metal) implements Prize {}

  record Cup(int year) implements Prize {}

  private static final SortedIndex<Player, Long> SCORE =
      Index.sorted("score", KeyType.LONG, "score");

  private Library() {}

  public static void main(String[] args) throws IOException {
    Path directory = Path.of(args[0], "library");
    try (Store store = Store.open(directory)) {
      Table<Integer, Player> players = players(store);
      store.transaction(
          () -> {
            for (int i = 0; i < 2000; i++) {
              players.put(i, new Player("p" + i, -i, LocalDate.of(2020, 1, 2), List.of("red")));
            }
          });
      store.compact();
    }
    try (Store store = Store.open(directory)) {
      System.out.println("lowest: " + players(store).by(SCORE).first().getValue());
      Table<Integer, Prize> prizes = store.table("prizes", KeyType.INT, Codec.json(Prize.class));
      prizes.put(1, new Medal("gold"));
      prizes.put(2, new Cup(2020));
      System.out.println("prizes: " + prizes.get(1) + " " + prizes.get(2));
      Path mappings = Path.of("/proc/self/maps");
      System.out.println(
          "lz4 loaded: "
              + (Files.exists(mappings) && Files.readString(mappings).contains("liblz4")));
      Table<Integer, String> notes = store.table("notes", KeyType.INT, Codec.of(Serializer.STRING));
      notes.put(1, "through MapDB");
      System.out.println("note: " + notes.get(1));
    }
    // What a kill would leave now.
    System.out.println(
        "temporary files: "
            + List.of(Path.of(System.getProperty("java.io.tmpdir")).toFile().list()));
  }

  private static Table<Integer, Player> players(Store store) {
    return store.table("players", KeyType.INT, Codec.json(Player.class), SCORE);
  }
}
