package io.cdfconnect.sandbox.demo;

import java.util.List;

/**
 * One kind of the plant's data. The demo takes all steps through each phase before the next, so
 * that their connectors work side by side.
 */
interface DemoStep {
  /** A heading, such as "Readings: plant.readings -> time series -> cdf.datapoints". */
  String title();

  /** The files in config-examples to post, without ".json". Their topics are created. */
  List<String> examples();

  /** Creates what the examples expect to find in CDF. {@code bin/sandbox up} does only this. */
  default void prepare(Plant plant) {}

  /** Sends the plant's messages, once every connector is running. */
  default void send(Plant plant) {}

  /** Waits for the data, and says in a few lines what arrived. */
  void verify(Plant plant, Account account);
}
