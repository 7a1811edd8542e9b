package io.tridex.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.CompiledSources;
import io.tridex.testing.tools.Logged;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Holds the job queue of the recipes to its promises. The class is compiled from the page. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class JobQueueTest {
  /** The page's class, as this test can call it. */
  public interface Jobs {
    void submit(String task);

    Map.Entry<Long, String> take() throws InterruptedException;

    void finish(long id);
  }

  private static final String ADAPTER =
      """
      public class Recipe implements io.tridex.docs.JobQueueTest.Jobs {
        %s
        final JobQueue queue;
        public Recipe(Store store, Duration lease) { queue = new JobQueue(store, lease); }
        public void submit(String task) { queue.submit(task); }
        public void finish(long id) { queue.finish(id); }
        public Map.Entry<Long, String> take() throws InterruptedException {
          var job = queue.take();
          return Map.entry(job.getKey(), job.getValue().task());
        }
      }
      """;

  /** Longer than the test may take, so that no worker is helped by the end of its wait. */
  private static final Duration LEASE = Duration.ofHours(1);

  private static Class<? extends Jobs> recipe;

  private final ManualClock clock = new ManualClock();
  private final Options options = Options.defaults().clock(clock);
  private final Set<String> accepted = new HashSet<>();
  private final Set<String> done = new HashSet<>();
  private final Set<String> finished = new HashSet<>();

  @BeforeAll
  static void compile(@TempDir Path classes) throws Exception {
    String page = Files.readString(Path.of("../docs/recipes.md"));
    int start = page.indexOf("record Job(");
    String code = page.substring(start, page.indexOf("try (Store store", start));
    Path source = classes.resolve("Recipe.java");
    Files.writeString(source, DocsTest.IMPORTS + ADAPTER.formatted(code));
    recipe =
        CompiledSources.of(List.of(source), classes).loadClass("Recipe").asSubclass(Jobs.class);
  }

  private static Jobs queue(Store store) throws ReflectiveOperationException {
    return recipe.getConstructor(Store.class, Duration.class).newInstance(store, LEASE);
  }

  /** Starts a worker, and returns once it sleeps or has ended. */
  private static <R> FutureTask<R> worker(Callable<R> work) {
    FutureTask<R> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    Threads.await(
        "the worker waits", () -> task.isDone() || thread.getState() == Thread.State.TIMED_WAITING);
    return task;
  }

  private void submit(Jobs jobs, String task) {
    jobs.submit(task);
    accepted.add(task);
  }

  private void work(Jobs jobs, Map.Entry<Long, String> job) {
    assertThat(finished).doesNotContain(job.getValue());
    done.add(job.getValue());
    jobs.finish(job.getKey());
    finished.add(job.getValue());
  }

  /** Jobs go to a worker that waits, to one that comes later, and to one that dies. */
  private void live(Store store) throws Exception {
    Jobs jobs = queue(store);
    for (int round = 0; round < 3; round++) {
      FutureTask<Map.Entry<Long, String>> idle = worker(jobs::take);
      submit(jobs, "awaited " + round);
      Map.Entry<Long, String> awaited = idle.get();
      submit(jobs, "abandoned " + round);
      submit(jobs, "queued " + round);
      assertThat(jobs.take().getValue()).isEqualTo("abandoned " + round);
      work(jobs, jobs.take());
      work(jobs, awaited);
      clock.advance(LEASE);
      work(jobs, jobs.take());
    }
  }

  /** Returns whether the power was cut before the end. */
  private boolean liveUntilCut(SimulatedDisk disk) throws Exception {
    try (Store store = Bridge.open(disk, options, Tunings.small(false, 1))) {
      live(store);
    } catch (RuntimeException | ExecutionException | ReflectiveOperationException e) {
      if (!SimulatedDisk.caused(e)) {
        throw e;
      }
    }
    return !disk.struckIn().isEmpty();
  }

  @Test
  void aPowerCutAtAnyDiskCallLosesNoJobAndBringsBackNoFinishedOne() throws Exception {
    try (Logged unused = new Logged()) {
      for (int seed = 0; seed < (Profile.LONG ? 20 : 2); seed++) {
        int calls = 0;
        for (boolean cut = true; cut; calls++) {
          List.of(accepted, done, finished).forEach(Set::clear);
          SimulatedDisk disk = new SimulatedDisk(seed + 4L * calls);
          disk.failAfter(calls, Fault.CRASH);
          cut = liveUntilCut(disk);
          disk.cutPower();
          clock.advance(LEASE);
          try (Store store = Bridge.open(disk, options, Tunings.small(false, 1))) {
            Jobs jobs = queue(store);
            while (store.rawTable("jobs").size() > 0) {
              work(jobs, jobs.take());
            }
          }
          assertThat(accepted).as("seed %d, call %d", seed, calls).allMatch(done::contains);
        }
        assertThat(accepted).hasSize(9);
        assertThat(calls).isGreaterThan(60);
      }
    }
  }

  @Test
  void aWorkerThatSleepsOutALeaseWakesForANewJob() throws Exception {
    try (Store store = Store.inMemory(options)) {
      Jobs jobs = queue(store);
      jobs.submit("leased");
      jobs.take();
      FutureTask<Map.Entry<Long, String>> idle = worker(jobs::take);
      jobs.submit("new");
      assertThat(idle.get(30, TimeUnit.SECONDS).getValue()).isEqualTo("new");
    }
  }

  @Test
  void sleepingWorkersRunEachJobOnce() throws Exception {
    Queue<String> ran = new ConcurrentLinkedQueue<>();
    List<String> tasks = IntStream.range(0, 300).mapToObj(i -> "job " + i).toList();
    try (Store store = Store.inMemory(options)) {
      Jobs jobs = queue(store);
      List<FutureTask<Object>> workers = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        workers.add(
            worker(
                () -> {
                  while (true) {
                    Map.Entry<Long, String> job = jobs.take();
                    ran.add(job.getValue());
                    jobs.finish(job.getKey());
                  }
                }));
      }
      tasks.forEach(jobs::submit);
      Threads.await("all are finished", () -> store.rawTable("jobs").size() == 0);
      assertThat(ran).containsExactlyInAnyOrderElementsOf(tasks);
      assertThat(workers).noneMatch(FutureTask::isDone);
    }
  }
}
