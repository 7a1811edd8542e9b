package io.tridex.internal.table;

import io.tridex.Report;
import io.tridex.Stats;
import io.tridex.TableStats;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.repair.Findings;
import io.tridex.internal.store.Measures;
import io.tridex.internal.store.TableMeasures;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The engine's reports and figures in their public form. */
public final class Reports {
  private Reports() {}

  public static Report of(Findings findings) {
    return new Outcome(findings.records(), findings.problems());
  }

  public static Stats of(Measures measures, ValueCache values) {
    Map<String, TableStats> tables = new LinkedHashMap<>();
    measures.tables().forEach(table -> tables.put(table.name(), of(table)));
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
        measures.checkpoints(),
        measures.expiredRecords(),
        Collections.unmodifiableMap(tables));
  }

  private static TableStats of(TableMeasures table) {
    return new TableFigures(
        table.records(),
        table.expiringRecords(),
        table.expiredRecords(),
        Duration.ofMillis(table.meanMillisToLive()),
        table.liveBytes());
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
      long checkpoints,
      long expiredRecords,
      Map<String, TableStats> tables)
      implements Stats {}

  private record TableFigures(
      long records,
      long expiringRecords,
      long expiredRecords,
      Duration meanTimeToLive,
      long liveBytes)
      implements TableStats {}
}
