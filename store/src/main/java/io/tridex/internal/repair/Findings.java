package io.tridex.internal.repair;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The problems that a verification or salvage found, and how many records it went through. */
public final class Findings implements Consumer<String> {
  private static final int MOST = 1000;

  private final List<String> problems = new ArrayList<>();
  private long unlisted;
  private long records;

  Findings() {}

  @Override
  public void accept(String problem) {
    if (problems.size() < MOST) {
      problems.add(problem);
    } else {
      unlisted++;
    }
  }

  void countRecords(long more) {
    records += more;
  }

  public long records() {
    return records;
  }

  public List<String> problems() {
    Stream<String> rest =
        unlisted == 0 ? Stream.empty() : Stream.of("... and " + unlisted + " more problems");
    return Stream.concat(problems.stream(), rest).toList();
  }
}
