package io.tridex.testing.tools;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * Repeats a failure from the seed that it printed, given as {@code -Dtridex.seed=N}. jqwik finds
 * this hook in {@code META-INF/services} and applies it to every property. A test that chooses its
 * seeds itself calls {@link #seedOr}.
 */
public final class Replay implements AroundPropertyHook {
  private static final String SEED = System.getProperty("tridex.seed");

  /** Returns the seed to replay, or the usual one if none was given. */
  public static long seedOr(long usual) {
    return SEED == null ? usual : Long.parseLong(SEED);
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    if (SEED != null) {
      context.attributes().setSeed(SEED);
    }
    return property.execute();
  }

  /** Runs after the hooks of a class, so that it overrules a seed that they set. */
  @Override
  public int aroundPropertyProximity() {
    return 1;
  }

  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }
}
