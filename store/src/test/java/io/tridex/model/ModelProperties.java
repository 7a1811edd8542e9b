package io.tridex.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.internal.settings.Planning;
import io.tridex.internal.settings.Planning.Way;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.model.Lockstep;
import io.tridex.testing.model.Script;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Whatever a program does, the store answers as the naive {@code ModelStore} does. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE, generation = GenerationMode.RANDOMIZED)
@AddLifecycleHook(ModelProperties.Tries.class)
class ModelProperties {
  /** The long profile makes many more tries, from a new seed that a failure reports. */
  static final class Tries implements AroundPropertyHook {
    @Override
    public PropertyExecutionResult aroundProperty(
        PropertyLifecycleContext context, PropertyExecutor property) {
      context.attributes().setTries(Profile.LONG ? 250 : 15);
      if (!Profile.LONG) {
        context.attributes().setSeed(String.valueOf(context.label().hashCode()));
      }
      return property.execute();
    }

    @Override
    public PropagationMode propagateTo() {
      return PropagationMode.ALL_DESCENDANTS;
    }
  }

  private record Step(String name, int weight, BiConsumer<Lockstep, Long> action) {
    static Step scripted(String name, int weight, BiConsumer<Script, RandomGenerator> step) {
      return new Step(name, weight, (pair, seed) -> pair.both(step, seed));
    }
  }

  private record Move(Step step, long seed) {
    @Override
    public String toString() {
      return step.name + " " + seed;
    }
  }

  private static final List<Step> STEPS =
      List.of(
          Step.scripted("write", 140, Script::write),
          Step.scripted("read", 40, Script::read),
          Step.scripted("query", 20, Script::query),
          Step.scripted("fill", 2, Script::fill),
          Step.scripted("transaction", 40, Script::transaction),
          Step.scripted("snapshot", 15, Script::useSnapshot),
          Step.scripted("iterator", 15, Script::useIterator),
          Step.scripted("page", 25, Script::turnPage),
          Step.scripted("strand", 20, Script::strandCursor),
          Step.scripted("schema", 8, Script::changeSchema),
          Step.scripted("id", 4, Script::drawId),
          Step.scripted("flood", 1, Script::flood),
          new Step("time", 8, Lockstep::passTime),
          new Step("reopen", 3, Lockstep::reopen),
          new Step("compact", 3, (pair, seed) -> pair.compact()),
          new Step("verify", 2, (pair, seed) -> pair.verify()));

  /** How often a way must be taken by the property that forces it. */
  private static final int OFTEN = 30;

  private final List<String> plans = new ArrayList<>();
  private List<String> expectedWays = List.of();

  @Property
  void tinyPagesAnswerAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    run(roomy(false, seed), seed, program);
  }

  @Property
  void backgroundUpkeepChangesNoAnswer(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    run(roomy(true, seed), seed, program);
  }

  @Property
  void defaultPagesAnswerAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    run(Tuning.DEFAULT, seed, program);
  }

  /** With the tiny tuning nearly every write makes a checkpoint, so these programs are short. */
  @Property
  void constantCheckpointsChangeNoAnswer(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    run(Tuning.tiny(false, seed), seed, program.subList(0, program.size() / 12));
  }

  /** Nearly every expiry is then a mass expiry, which writes have to step around. */
  @Property
  void expiredRecordsThatAreLeftForLaterChangeNoAnswer(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    run(Tunings.with(roomy(seed % 4 == 0, seed), Map.of("expiryBatch", 1)), seed, program);
  }

  @Property
  void walkingAnswersAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    runQueries(Way.WALK, seed, program, "walk ");
  }

  @Property
  void sortingAnswersAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    runQueries(Way.SORT, seed, program, "start from ");
  }

  @Property
  void mergingAnswersAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    runQueries(Way.MERGE, seed, program, "merge from ");
  }

  @Property
  void thePlannersChoiceAnswersAsTheModel(
      @ForAll("seeds") long seed, @ForAll("programs") List<Move> program) {
    runQueries(null, seed, program, "walk ", "merge from ");
  }

  @AfterProperty
  void eachExpectedWayWasTakenOften() {
    for (String way : expectedWays) {
      assertThat(plans.stream().filter(plan -> plan.startsWith(way)).count())
          .as("plans that begin with '%s'", way)
          .isGreaterThan(OFTEN);
    }
  }

  /** Fills the tables, and has a query follow each move of a shorter program. */
  private void runQueries(Way forced, long seed, List<Move> program, String... ways) {
    RandomGenerator random = new SplittableRandom(seed);
    Planning planning =
        new Planning(
            1 + random.nextInt(1 << random.nextInt(7)),
            1 + random.nextInt(1 << random.nextInt(6)),
            random.nextBoolean() ? 0 : 1 << 20,
            forced);
    int expiryBatch = random.nextInt(3) == 0 ? 1 : Tuning.DEFAULT.expiryBatch();
    Step fill = Step.scripted("fill", 1, Script::fill);
    Step query = Step.scripted("query", 1, Script::query);
    Stream<Move> filling = random.longs(5).mapToObj(next -> new Move(fill, next));
    Stream<Move> asking =
        program.stream()
            .limit(program.size() / 6)
            .flatMap(move -> Stream.of(move, new Move(query, ~move.seed)));
    run(
        Tunings.with(roomy(false, seed), Map.of("planning", planning, "expiryBatch", expiryBatch)),
        seed,
        Stream.concat(filling, asking).toList());
    expectedWays = List.of(ways);
  }

  /** Tiny pages, with a checkpoint every few dozen writes. */
  private static Tuning roomy(boolean background, long seed) {
    return Tunings.with(
        Tuning.tiny(background, seed),
        Map.of("slackBytes", 128 << 10, "tailBytes", 256L << 10, "maxCacheBytes", 1L << 20));
  }

  private void run(Tuning tuning, long seed, List<Move> program) {
    try (Lockstep pair = new Lockstep(tuning, seed)) {
      program.forEach(move -> move.step.action.accept(pair, move.seed));
      pair.finish();
      plans.addAll(pair.plans());
    }
  }

  /** A failing program shrinks by losing moves. */
  @Provide
  Arbitrary<List<Move>> programs() {
    List<Step> weighted =
        STEPS.stream().flatMap(step -> Collections.nCopies(step.weight, step).stream()).toList();
    return Arbitraries.randomValue(
            random -> new Move(weighted.get(random.nextInt(weighted.size())), random.nextLong()))
        .list()
        .ofMaxSize(400)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(random -> random.nextLong() >>> 1);
  }
}
