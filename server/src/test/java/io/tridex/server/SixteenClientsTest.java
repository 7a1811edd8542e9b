package io.tridex.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Table;
import io.tridex.server.model.Client;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many clients of Jedis, in both protocols, and the application compete for the same records. */
class SixteenClientsTest {
  private static final int CLIENTS = 16;
  private static final int ACCOUNTS = 12;
  private static final int TRANSFERS_EACH = 150;
  private static final long OPENING = 1000;
  private static final int JOBS = 100_000;
  private static final int BATCH = 8;

  record Account(long cents) {}

  @AutoClose private final Served served = new Served();

  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** What the transfers that were confirmed have moved in and out of each account. */
  private final AtomicLongArray moved = new AtomicLongArray(ACCOUNTS);

  private final AtomicInteger conflicts = new AtomicInteger();
  private final AtomicIntegerArray timesTaken = new AtomicIntegerArray(JOBS);
  private final AtomicInteger taken = new AtomicInteger();
  private final AtomicInteger nextJob = new AtomicInteger();

  private List<Future<?>> start(int count, ObjIntConsumer<Client> work) {
    List<Future<?>> running = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      running.add(
          threads.submit(
              () -> {
                try (Client client = new Client(served.server.port(), number)) {
                  work.accept(client, number);
                }
              }));
    }
    return running;
  }

  private static void finish(List<Future<?>> running) throws Exception {
    for (Future<?> one : running) {
      one.get(120, SECONDS);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void transfersKeepTheTotal(boolean withTheApplication) throws Exception {
    SortedIndex<Account, Long> cents =
        Index.<Account, Long>sorted("cents", KeyType.LONG).summing("cents");
    Table<Integer, Account> accounts =
        served.store.table("accounts", KeyType.INT, Codec.json(Account.class), cents);
    IntStream.range(0, ACCOUNTS).forEach(key -> accounts.put(key, new Account(OPENING)));

    List<Future<?>> clients = start(CLIENTS, this::transfer);
    SplittableRandom random = new SplittableRandom(CLIENTS);
    try (Client auditor = new Client(served.server.port(), 0)) {
      while (!clients.stream().allMatch(Future::isDone)) {
        assertThat(auditor.ask("TD.SUM", "accounts", "cents")).isEqualTo(ACCOUNTS * OPENING);
        if (withTheApplication) {
          int from = random.nextInt(ACCOUNTS);
          int to = random.nextInt(ACCOUNTS);
          served.store.transaction(
              () -> {
                accounts.update(from, account -> new Account(account.cents - 3));
                accounts.update(to, account -> new Account(account.cents + 3));
              });
          confirm(from, to, 3);
        }
      }
    }
    finish(clients);

    assertThat(accounts.by(cents).sum()).isEqualTo(ACCOUNTS * OPENING);
    for (int key = 0; key < ACCOUNTS; key++) {
      assertThat(accounts.get(key).cents).as("account %d", key).isEqualTo(OPENING + moved.get(key));
    }
    assertThat(conflicts).as("transactions that had to start again").hasPositiveValue();
  }

  private void confirm(int from, int to, long amount) {
    moved.addAndGet(from, -amount);
    moved.addAndGet(to, amount);
  }

  private void transfer(Client client, int number) {
    SplittableRandom random = new SplittableRandom(number);
    for (int done = 0; done < TRANSFERS_EACH; ) {
      int from = random.nextInt(ACCOUNTS);
      int to = (from + random.nextInt(1, ACCOUNTS)) % ACCOUNTS;
      long amount = random.nextInt(1, 100);
      client.queue(List.of("TD.WATCH", "accounts", "" + from, "" + to));
      client.queue(List.of("TD.MGET", "accounts", "" + from, "" + to));
      List<?> before = (List<?>) client.read(2).get(1);
      client.queue(number < CLIENTS / 2 ? List.of("MULTI") : List.of("MULTI", "ATOMIC"));
      client.queue(List.of("TD.PUT", "accounts", "" + from, plus(before.get(0), -amount)));
      client.queue(List.of("TD.PATCH", "accounts", "" + to, plus(before.get(1), amount)));
      client.queue(List.of("EXEC"));
      Object replies = client.read(4).get(3);
      if (replies == null) {
        conflicts.incrementAndGet();
      } else {
        assertThat(replies).isEqualTo(List.of("OK", plus(before.get(1), amount)));
        confirm(from, to, amount);
        done++;
      }
    }
  }

  private static String plus(Object account, long amount) {
    long cents = Long.parseLong(account.toString().replaceAll("[^-0-9]", ""));
    return "{\"cents\":" + (cents + amount) + "}";
  }

  @Test
  void blockedWorkersTakeEachJobOnce() throws Exception {
    // Each job has two entries in the index, and must still come only once.
    Table<Integer, String> jobs =
        served.store.table("jobs", KeyType.INT, Codec.JSON, Index.sorted("due", KeyType.INT));
    try (Client observer = new Client(served.server.port(), 0)) {
      List<Future<?>> workers = start(CLIENTS, this::work);
      Served.await(() -> observer.blockedClients() == CLIENTS);

      // For a while only the application's writes can end a wait.
      while (nextJob.get() < JOBS / 50) {
        feed(jobs);
      }
      List<Future<?>> feeders = start(2, (client, number) -> feed(client));
      while (nextJob.get() < JOBS) {
        feed(jobs);
      }
      finish(feeders);
      Served.await(() -> taken.get() >= JOBS && observer.blockedClients() == CLIENTS);
      assertThat(jobs.size()).isZero();

      served.store.dropTable("jobs");
      finish(workers);
    }
    assertThat(IntStream.range(0, JOBS).filter(job -> timesTaken.get(job) != 1))
        .as("jobs that were not taken exactly once")
        .isEmpty();
  }

  private static String job(int number) {
    return "{\"due\":[" + number + "," + (number + 1) + "]}";
  }

  private List<Integer> nextBatch() {
    int first = nextJob.getAndAdd(BATCH);
    return IntStream.range(first, Math.min(first + BATCH, JOBS)).boxed().toList();
  }

  /** Feeders let the workers catch up, so that these wait again and again. */
  private void awaitTaken(List<Integer> batch) {
    Served.await(() -> batch.stream().allMatch(job -> timesTaken.get(job) > 0));
  }

  private void feed(Table<Integer, String> jobs) {
    List<Integer> batch = nextBatch();
    batch.forEach(job -> jobs.put(job, job(job)));
    awaitTaken(batch);
  }

  private void feed(Client client) {
    for (List<Integer> batch = nextBatch(); !batch.isEmpty(); batch = nextBatch()) {
      batch.forEach(job -> client.queue(List.of("TD.ADD", "jobs", "" + job, job(job))));
      assertThat(client.read(batch.size())).isEqualTo(batch.stream().map(String::valueOf).toList());
      awaitTaken(batch);
    }
  }

  /** Takes jobs until the table is dropped. */
  private void work(Client client, int number) {
    String index = number % 4 < 2 ? "due" : "@inserted";
    String limit = String.valueOf(1 + number % 3 * 3);
    while (client.ask("TD.POP", "jobs", index, "LIMIT", limit, "BLOCK", "0")
        instanceof List<?> records) {
      assertThat(records).isNotEmpty();
      for (int i = 0; i < records.size(); i += 2) {
        int job = Integer.parseInt((String) records.get(i));
        assertThat(records.get(i + 1)).isEqualTo(job(job));
        timesTaken.incrementAndGet(job);
        taken.incrementAndGet();
      }
    }
  }
}
