package io.cdfconnect.common.client;

/**
 * What CDF allows one login on a group of endpoints. The client shares it out among a connector's
 * tasks and keeps each inside its share.
 *
 * @param name the group; budgets that differ only by the kind of resource have the same name
 * @param concurrency requests at a time
 * @param requestsPerSecond infinite where CDF documents no rate
 */
public record Budget(String name, int concurrency, double requestsPerSecond) {
  /** For occasional calls, such as reading a definition. */
  public static final Budget LOOKUPS = new Budget("lookups", 4);

  public Budget(String name, int concurrency) {
    this(name, concurrency, Double.POSITIVE_INFINITY);
  }
}
