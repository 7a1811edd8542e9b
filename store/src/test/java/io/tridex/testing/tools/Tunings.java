package io.tridex.testing.tools;

import io.tridex.internal.settings.Tuning;
import java.lang.reflect.RecordComponent;
import java.util.Map;

/** Variations on a tuning. */
public final class Tunings {
  private Tunings() {}

  /** Returns a tuning with some components, given by name, replaced. */
  public static Tuning with(Tuning tuning, Map<String, Object> changes) {
    RecordComponent[] components = Tuning.class.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    int replaced = 0;
    try {
      for (int i = 0; i < components.length; i++) {
        Object change = changes.get(components[i].getName());
        replaced += change == null ? 0 : 1;
        types[i] = components[i].getType();
        values[i] = change == null ? components[i].getAccessor().invoke(tuning) : change;
      }
      if (replaced < changes.size()) {
        throw new IllegalArgumentException("A tuning lacks one of " + changes.keySet());
      }
      return Tuning.class.getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Returns tiny pages, with a checkpoint every few hundred writes and not every few. */
  public static Tuning small(boolean background, long seed) {
    return with(
        Tuning.tiny(background, seed),
        Map.of("slackBytes", 8 << 10, "tailBytes", 32L << 10, "maxCacheBytes", 1L << 20));
  }
}
