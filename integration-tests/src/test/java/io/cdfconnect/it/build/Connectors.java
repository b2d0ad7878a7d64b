package io.cdfconnect.it.build;

import java.util.List;
import java.util.stream.Stream;

/** The connectors' class names, which users write in their configurations. */
final class Connectors {
  static final List<String> SINKS =
      Stream.of("Datapoints", "Records", "Instances", "Events", "Raw")
          .map(kind -> "io.cdfconnect.sink.Cdf" + kind + "SinkConnector")
          .toList();

  static final List<String> SOURCES =
      Stream.of("Datapoints", "Records", "Instances", "Events", "Raw", "Catalog")
          .map(kind -> "io.cdfconnect.source.Cdf" + kind + "SourceConnector")
          .toList();

  static final List<String> ALL = Stream.concat(SINKS.stream(), SOURCES.stream()).toList();

  private Connectors() {}
}
