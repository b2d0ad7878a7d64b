package io.cdfconnect.sink.datapoints.sparkplug;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The MQTT topic of a message from an edge node: {@code spBv1.0/group/kind/node[/device]}.
 *
 * @param device null for a message about the edge node itself
 */
record MqttTopic(Kind kind, String group, String node, @Nullable String device) {
  static final int MAX_LENGTH = 1024;

  private static final String NAMESPACE = "spBv1.0";
  private static final Map<String, Kind> KINDS =
      Map.of("BIRTH", Kind.BIRTH, "DATA", Kind.DATA, "DEATH", Kind.DEATH, "CMD", Kind.COMMAND);

  /** The message type without its first letter, which says whether it is about a device. */
  enum Kind {
    BIRTH,
    DATA,
    DEATH,
    COMMAND
  }

  /** Whether a host application announces its state there, as Sparkplug 3.0 or 2.2 has it. */
  static boolean isHostState(String text) {
    String prefix = text.startsWith(NAMESPACE) ? NAMESPACE + "/STATE/" : "STATE/";
    return text.startsWith(prefix) && text.indexOf('/', prefix.length()) < 0;
  }

  /** Returns null for any other topic than an edge node's or a device's. */
  static @Nullable MqttTopic parse(String text) {
    List<String> levels = List.of(text.split("/", 6));
    if (text.length() > MAX_LENGTH
        || levels.size() < 4
        || levels.size() > 5
        || levels.contains("")
        || !levels.get(0).equals(NAMESPACE)) {
      return null;
    }
    String device = levels.size() == 5 ? levels.get(4) : null;
    Kind kind = KINDS.get(levels.get(2).substring(1));
    return kind == null || !levels.get(2).startsWith(device == null ? "N" : "D")
        ? null
        : new MqttTopic(kind, levels.get(1), levels.get(3), device);
  }

  /** Names the edge node, as {@code group/node}. */
  String nodePath() {
    return group + '/' + node;
  }

  /** Names the edge node or device that the message is about. */
  String path() {
    return device == null ? nodePath() : nodePath() + '/' + device;
  }

  /** The type of the message that defines the metrics. */
  String birthType() {
    return device == null ? "NBIRTH" : "DBIRTH";
  }

  /** The topic of that message. */
  String birthTopic() {
    return String.join("/", NAMESPACE, group, birthType(), node)
        + (device == null ? "" : '/' + device);
  }
}
