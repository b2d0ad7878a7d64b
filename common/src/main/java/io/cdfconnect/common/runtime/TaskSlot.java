package io.cdfconnect.common.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Which of a connector's tasks this is. Connect does not say, so it travels in the task config. */
public record TaskSlot(int index, int count) {
  private static final String INDEX = "task.cdf.index";
  private static final String COUNT = "task.cdf.count";

  /** Answers {@code Connector.taskConfigs}: the connector's config, once for each slot. */
  public static List<Map<String, String>> configs(Map<String, String> props, int count) {
    return IntStream.range(0, count).mapToObj(i -> new TaskSlot(i, count).addTo(props)).toList();
  }

  public static TaskSlot of(Map<String, String> props) {
    return new TaskSlot(
        Integer.parseInt(props.getOrDefault(INDEX, "0")),
        Integer.parseInt(props.getOrDefault(COUNT, "1")));
  }

  private Map<String, String> addTo(Map<String, String> props) {
    Map<String, String> config = new HashMap<>(props);
    config.put(INDEX, Integer.toString(index));
    config.put(COUNT, Integer.toString(count));
    return config;
  }
}
