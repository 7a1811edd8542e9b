package io.tridex.internal.table;

import io.tridex.Report;
import io.tridex.Stats;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.repair.Findings;
import io.tridex.internal.store.Measures;
import java.util.List;

/** The engine's reports and figures in their public form. */
public final class Reports {
  private Reports() {}

  public static Report of(Findings findings) {
    return new Outcome(findings.records(), findings.problems());
  }

  public static Stats of(Measures measures, ValueCache values) {
    return new Figures(
        measures.records(),
        measures.commit(),
        measures.liveBytes(),
        measures.logBytes(),
        measures.indexBytes(),
        measures.pageHeapBytes() + values.heapBytes(),
        measures.pageLoads(),
        values.hits(),
        values.misses(),
        measures.forces(),
        measures.checkpoints());
  }

  private record Outcome(long records, List<String> problems) implements Report {
    @Override
    public boolean ok() {
      return problems.isEmpty();
    }
  }

  private record Figures(
      long records,
      long lastCommit,
      long liveBytes,
      long logBytes,
      long indexBytes,
      long cachedBytes,
      long pageLoads,
      long valueHits,
      long valueMisses,
      long forces,
      long checkpoints)
      implements Stats {}
}
