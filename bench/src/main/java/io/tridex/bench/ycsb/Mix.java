package io.tridex.bench.ycsb;

import java.util.Locale;
import java.util.Properties;
import site.ycsb.Client;
import site.ycsb.WorkloadException;
import site.ycsb.measurements.Measurements;
import site.ycsb.workloads.CoreWorkload;

/** YCSB's six core workloads, in the order in which they run: those that insert come last. */
enum Mix {
  A("A: 50% read, 50% update", 0.5, CoreWorkload.UPDATE_PROPORTION_PROPERTY, 0.5),
  B("B: 95% read, 5% update", 0.95, CoreWorkload.UPDATE_PROPORTION_PROPERTY, 0.05),
  C("C: read", 1, CoreWorkload.UPDATE_PROPORTION_PROPERTY, 0),
  F(
      "F: 50% read, 50% read-modify-write",
      0.5, CoreWorkload.READMODIFYWRITE_PROPORTION_PROPERTY, 0.5),
  D("D: 95% read latest, 5% insert", 0.95, CoreWorkload.INSERT_PROPORTION_PROPERTY, 0.05),
  E("E: 95% scan, 5% insert", 0.95, CoreWorkload.INSERT_PROPORTION_PROPERTY, 0.05);

  final String title;
  private final double reads;
  private final String write;
  private final double writes;

  Mix(String title, double reads, String write, double writes) {
    this.title = title;
    this.reads = reads;
    this.write = write;
    this.writes = writes;
  }

  boolean scans() {
    return this == E;
  }

  /** Returns whether it writes fast enough to keep checkpoints and compaction busy. */
  boolean churns() {
    return writes >= reads;
  }

  /**
   * Returns the standard parameters. What is not set is YCSB's default: ten fields of 100 bytes.
   */
  Properties properties(long records) {
    Properties properties = new Properties();
    properties.setProperty(Client.RECORD_COUNT_PROPERTY, Long.toString(records));
    // The clock ends a trial. This only sizes the room that the generator leaves for new keys.
    properties.setProperty(Client.OPERATION_COUNT_PROPERTY, Long.toString(records));
    properties.setProperty(
        CoreWorkload.READ_PROPORTION_PROPERTY, Double.toString(scans() ? 0 : reads));
    properties.setProperty(
        CoreWorkload.SCAN_PROPORTION_PROPERTY, Double.toString(scans() ? reads : 0));
    properties.setProperty(CoreWorkload.UPDATE_PROPORTION_PROPERTY, "0");
    properties.setProperty(write, Double.toString(writes));
    properties.setProperty(
        CoreWorkload.REQUEST_DISTRIBUTION_PROPERTY, this == D ? "latest" : "zipfian");
    properties.setProperty(CoreWorkload.MAX_SCAN_LENGTH_PROPERTY, "100");
    return properties;
  }

  /** Returns YCSB's generator of this workload's operations. */
  CoreWorkload generator(long records) throws WorkloadException {
    Properties properties = properties(records);
    Measurements.setProperties(properties);
    CoreWorkload generator = new CoreWorkload();
    generator.init(properties);
    return generator;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
