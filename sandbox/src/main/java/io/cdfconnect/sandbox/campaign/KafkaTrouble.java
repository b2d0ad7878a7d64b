package io.cdfconnect.sandbox.campaign;

/** What goes wrong on Kafka's side. {@link Cluster#strike} carries it out. */
enum KafkaTrouble {
  KILL("kill -9 of a worker"),
  LEAVE("a worker leaves and rejoins"),
  RESHUFFLE("tasks restart and are rescaled"),
  REBALANCE("the sinks' partitions move"),
  FREEZE("a worker is frozen and resumed"),
  BROKER_RESTART("broker restart");

  private final String label;

  KafkaTrouble(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
