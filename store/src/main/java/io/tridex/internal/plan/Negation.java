package io.tridex.internal.plan;

/** The opposite of a condition. */
final class Negation implements Condition {
  private final Condition opposite;

  Negation(Condition opposite) {
    this.opposite = opposite;
  }

  @Override
  public void accept(Batch batch) {
    Batch met = batch.trial();
    opposite.accept(met);
    batch.alive().andNot(met.alive());
  }

  @Override
  public double share() {
    return 1 - opposite.share();
  }

  @Override
  public double cost(double records) {
    return opposite.cost(records);
  }

  @Override
  public boolean hasFilter() {
    return opposite.hasFilter();
  }

  @Override
  public void explain(Explanation text, double records, boolean ordered) {
    text.add("except", () -> opposite.explain(text, records, ordered));
  }
}
