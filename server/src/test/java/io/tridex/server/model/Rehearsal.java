package io.tridex.server.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A served store and the model, which take the same steps and must give the same replies. Two
 * clients, one of each protocol, take turns with the application, while others wait in TD.POP.
 */
public final class Rehearsal implements AutoCloseable {
  private static final int MOST_WAITERS = 5;

  private record Waiter(Client client, Call pop) {}

  /** Ends the model's transaction at a command that failed. */
  private static final class Aborted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Aborted(String code) {
      super(code);
    }
  }

  private final World world = new World();
  private final QueryCalls queries = new QueryCalls(world);
  private final List<Waiter> waiters = new ArrayList<>();
  private final Path directory;
  private final Transcript transcript;

  private Store store;
  private Server server;
  private List<Client> clients;

  /** Takes an empty directory, and the map in which to count what has happened. */
  public Rehearsal(Path directory, Map<String, Integer> seen) {
    this.directory = directory;
    this.transcript = new Transcript(seen);
    open();
  }

  private Options options() {
    return Options.defaults().clock(world.clock).durability(Durability.ASYNC);
  }

  private void open() {
    store = Store.open(directory.resolve("data"), options());
    server =
        Server.start(
            store, ServerOptions.defaults().port(0).backupDirectory(directory.resolve("backups")));
    clients = List.of(new Client(server.port(), 0), new Client(server.port(), 1));
  }

  /** Makes the tables, with most of the indexes and some records. */
  public void prepare(long seed) {
    Dice dice = new Dice(new SplittableRandom(seed));
    for (String table : World.TABLES) {
      SchemaCalls schema = new SchemaCalls(world, dice, table);
      run(0, schema.create());
      run(0, schema.index("@key"));
      FieldIndex.ALL.stream()
          .filter(index -> !dice.oneIn(4))
          .forEach(index -> run(0, schema.index(index.name())));
      IntStream.range(0, 30).forEach(n -> run(1, new RecordCalls(world, dice, table).put()));
    }
  }

  public void step(long seed) {
    Dice dice = new Dice(new SplittableRandom(seed));
    int client = dice.below(2);
    int kind = dice.below(400);
    if (kind == 0) {
      reopen();
    } else if (kind == 1) {
      backUp(client);
    } else if (kind < 14) {
      passTime(dice);
    } else if (kind < 22) {
      join(dice);
    } else if (kind < 56) {
      runApplication(dice);
    } else if (kind < 96) {
      transaction(client, dice);
    } else if (kind < 126) {
      run(client, new RecordCalls(world, dice, world.anyTable(dice)).watch(client));
    } else if (kind < 129) {
      world.unwatch(client);
      run(client, Call.of(actual -> "OK", "UNWATCH"));
    } else {
      run(client, anyCall(dice, false));
    }
  }

  private Call anyCall(Dice dice, boolean atomic) {
    String table = world.anyTable(dice);
    RecordCalls records = new RecordCalls(world, dice, table);
    int kind = dice.below(100);
    boolean bare = !world.model.has(table) || world.model.indexes(table).size() < 4;
    if (kind < 8 || (bare && dice.oneIn(3))) {
      return new SchemaCalls(world, dice, table).any();
    } else if (kind < 11) {
      return queries.pop(dice, table, dice.oneIn(4) ? 1 : null);
    } else if (kind < 14 && !atomic) { // An aborted EXEC does not tell which number was drawn.
      return records.addNumbered();
    } else if (kind < 22) {
      return records.anyRead();
    }
    return kind < 60 ? records.anyWrite() : queries.anyRead(dice, table);
  }

  private void run(int client, Call call) {
    Object actual = clients.get(client).ask(call.words());
    transcript.check("client " + client, call, call.expected(actual), actual);
    serveWaiters();
  }

  private void runApplication(Dice dice) {
    Application application = Application.any(world, dice);
    transcript.check(application.toString(), application.runOnModel(), application.runOn(store));
    serveWaiters();
  }

  private void passTime(Dice dice) {
    world.clock.advance(Duration.ofMillis(100L * dice.between(1, 12)));
    world.model.removeExpired();
    transcript.note("the clock is at " + world.clock.millis());
  }

  private void transaction(int client, Dice dice) {
    boolean atomic = dice.oneIn(2);
    List<Call> calls = dice.some(0, 5, () -> anyCall(dice, atomic));
    run(client, Call.of(actual -> "OK", "MULTI", atomic ? List.of("ATOMIC") : List.of()));
    calls.forEach(call -> clients.get(client).queue(call.words()));
    List<Object> queued = clients.get(client).read(calls.size());
    transcript.check("queued " + calls, Collections.nCopies(calls.size(), "QUEUED"), queued);
    boolean doomed = dice.oneIn(20);
    if (doomed) {
      run(client, Call.of(actual -> Call.ERR, "TD.GET", "too few"));
    }
    switch (dice.below(5)) {
      case 0 -> run(1 - client, anyCall(dice, false));
      case 1 -> runApplication(dice);
      default -> {}
    }
    boolean watching = world.isWatching(client);
    boolean held = world.unwatch(client);
    if (dice.oneIn(12)) {
      run(client, Call.of(actual -> "OK", "DISCARD"));
    } else if (doomed) {
      run(client, Call.of(actual -> new Call.Refused("EXECABORT"), "EXEC"));
    } else {
      transcript.count(watching, held ? "a watch held" : "a watch broke");
      run(client, Call.of(actual -> held ? executed(calls, atomic, actual) : null, "EXEC"));
    }
  }

  private Object executed(List<Call> calls, boolean atomic, Object actual) {
    List<?> replies = actual instanceof List<?> all && all.size() == calls.size() ? all : null;
    try {
      return world.model.atomically(
          () -> {
            List<Object> expected = new ArrayList<>();
            for (Call call : calls) {
              Object reply = call.expected(replies == null ? null : replies.get(expected.size()));
              expected.add(reply);
              if (reply instanceof Call.Refused refused) {
                transcript.count(true, atomic ? "MULTI ATOMIC undone" : "MULTI with an error");
                if (atomic) {
                  throw new Aborted(refused.code() + " of command " + expected.size());
                }
              }
            }
            return expected;
          });
    } catch (Aborted e) {
      return new Call.Refused(e.getMessage());
    }
  }

  /** New clients send one pop that waits for ever, until one of them has to or a few have not. */
  private void join(Dice dice) {
    if (waiters.size() == MOST_WAITERS) {
      leave(waiters.remove(dice.below(MOST_WAITERS)));
    }
    Call pop =
        !waiters.isEmpty() && dice.oneIn(2)
            ? rival(dice.pick(waiters).pop, dice)
            : queries.pop(dice, world.anyTable(dice), 0);
    for (int number = dice.below(2); number < 4; number++) {
      Waiter waiter = new Waiter(new Client(server.port(), number), pop);
      transcript.note("a new client sends " + pop);
      waiter.client.queue(pop.words());
      waiter.client.read(0);
      if (!isServed(waiter)) {
        waiters.add(waiter);
        awaitWaiters();
        return;
      }
    }
  }

  /** Returns a pop for the same records, in the same words or in others. */
  private static Call rival(Call pop, Dice dice) {
    return dice.oneIn(2) ? pop : Call.of(pop.effect(), pop.words(), "AND", "@inserted");
  }

  private void leave(Waiter waiter) {
    transcript.note("the client that sent " + waiter.pop + " leaves");
    waiter.client.close();
    awaitWaiters();
  }

  private void awaitWaiters() {
    long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
    int blocked = clients.get(0).blockedClients();
    while (blocked != waiters.size() && System.nanoTime() - deadline < 0) {
      blocked = clients.get(0).blockedClients();
    }
    transcript.check("blocked_clients", waiters.size(), blocked);
  }

  private void serveWaiters() {
    transcript.count(waiters.removeIf(this::isServed), "a wait ended");
  }

  private boolean isServed(Waiter waiter) {
    Object expected = waiter.pop.expected(null);
    if (expected != null) {
      try (Client client = waiter.client) {
        transcript.note("the model answers " + waiter.pop + " with " + expected);
        transcript.check("a waiter", waiter.pop, expected, client.read(1).get(0));
      }
    }
    return expected != null;
  }

  private void backUp(int client) {
    Object path = clients.get(client).ask("TD.BACKUP");
    transcript.check("TD.BACKUP gives " + path, true, path instanceof String);
    try (Store copy = Store.open(Path.of((String) path), options())) {
      compare(copy);
    }
    transcript.count(true, "TD.BACKUP");
  }

  private void reopen() {
    awaitWaiters();
    close();
    transcript.note("reopening");
    transcript.count(true, "reopening");
    IntStream.range(0, clients.size()).forEach(world::unwatch);
    open();
    audit();
  }

  /** Reads every order of every table, through a client and through the library. */
  public void audit() {
    awaitWaiters();
    compare(store);
    for (Table<Object, Item> table : world.model.tables()) {
      String name = table.name();
      for (String index : world.model.indexes(name)) {
        if (index.equals("@key") || FieldIndex.named(index).sorted()) {
          List<Object> all =
              QueryCalls.flat(world.model.sortedBy(name, index).stream().toList(), false);
          run(0, Call.of(actual -> all, "TD.RANGE", name, index));
        }
      }
    }
  }

  private void compare(Store real) {
    for (Table<Object, Item> table : world.model.tables()) {
      Table<Object, byte[]> stored = real.rawTable(table.name());
      transcript.check(
          "the library reads " + table.name(),
          table.inserted().keys().stream()
              .map(key -> key + JsonModel.json(table.get(key)) + table.expiresAt(key))
              .toList(),
          stored.inserted().keys().stream()
              .map(key -> key + new String(stored.get(key), UTF_8) + stored.expiresAt(key))
              .toList());
    }
  }

  /** Returns the last things that happened. */
  @Override
  public String toString() {
    return transcript.toString();
  }

  @Override
  public void close() {
    waiters.forEach(waiter -> waiter.client.close());
    waiters.clear();
    clients.forEach(Client::close);
    server.close();
    store.close();
  }
}
