package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.jq.JqProgram;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Runs one jq program, a named format's or {@code cdf.jq}, with the message's variables. */
public final class JqStage {
  static final Set<String> VARIABLES =
      Set.of("key", "topic", "partition", "offset", "timestamp", "headers");

  private final String name;
  private final String text;
  private final JqProgram program;

  private JqStage(String name, String text) {
    this.name = name;
    this.text = text;
    this.program = JqProgram.compile(text, VARIABLES);
  }

  /** The program of {@code cdf.input.format}, or null if that format needs none. */
  public static @Nullable JqStage ofFormat(AbstractConfig config) {
    InputFormat format = InputFormat.of(config);
    String text = format.program();
    return text == null ? null : new JqStage(InputKeys.FORMAT + "=" + format, text);
  }

  /** The program of {@code cdf.jq}, or null if that key is unset. */
  public static @Nullable JqStage ofUser(AbstractConfig config) {
    String text = config.getString(InputKeys.JQ);
    return text == null || text.isEmpty() ? null : new JqStage(InputKeys.JQ, text);
  }

  /**
   * Hands the outputs to the receiver, an array's elements one by one. The outputs before an error
   * are handed over too.
   *
   * @return whether there were any
   */
  public boolean run(Message message, JsonNode input, Parts.Receiver receiver) {
    List<JsonNode> outputs = new ArrayList<>();
    BadMessageException fault = null;
    try {
      program.run(
          plain(input),
          variable -> variable(message, variable),
          message.jqBudget(input),
          outputs::add);
    } catch (BadMessageException e) {
      fault = new BadMessageException("In " + name + ": " + e.getMessage());
    }
    if (fault == null && outputs.size() == 1 && !outputs.get(0).isArray()) {
      receiver.whole(checked(outputs.get(0)));
      return true;
    }
    boolean any = false;
    for (JsonNode output : outputs) {
      for (JsonNode each : output.isArray() ? output : List.of(output)) {
        any = true;
        if (each.isNull()) {
          receiver.badPart(nullOutput());
        } else {
          receiver.part(each);
        }
      }
    }
    if (fault != null) {
      throw fault;
    }
    return any;
  }

  private JsonNode checked(JsonNode output) {
    if (output.isNull()) {
      throw nullOutput();
    }
    return output;
  }

  /** jq gives null for a field that is not there, so null is far likelier a slip than an item. */
  private BadMessageException nullOutput() {
    return new BadMessageException(
        name
            + " gave null; expected an item. To skip a message, give no output, as select and empty do.");
  }

  private JsonNode variable(Message message, String variable) {
    SinkRecord record = message.record();
    return switch (variable) {
      case "key" -> key(message);
      case "topic" -> TextNode.valueOf(record.topic());
      case "partition" -> LongNode.valueOf(record.kafkaPartition());
      case "offset" -> LongNode.valueOf(record.kafkaOffset());
      case "timestamp" -> record.timestamp() == null ? NullNode.getInstance() : message.timestamp();
      default -> headers(message);
    };
  }

  private static JsonNode key(Message message) {
    JsonNode key = message.key();
    if (key.equals(KeyReader.BINARY_KEY)) {
      throw new Origin("$key", null).refuse(key, "text or JSON", "Correct key.converter");
    }
    return plain(key);
  }

  /** A binary header, as tracing libraries add, is left out unless the program names it. */
  private JsonNode headers(Message message) {
    ObjectNode headers = Json.object();
    for (Header header : message.record().headers()) {
      try {
        headers.set(header.key(), plain(message.header(header.key())));
      } catch (BadMessageException notText) {
        if (text.contains(header.key())) {
          throw notText;
        }
      }
    }
    return headers;
  }

  /** Gives logical times as ISO text and bytes as base64. It copies only what holds those. */
  private static JsonNode plain(JsonNode value) {
    if (!hasLogicalTypes(value)) {
      return value;
    }
    if (value.isArray()) {
      return Json.array().addAll(value.valueStream().map(JqStage::plain).toList());
    }
    if (value.isObject()) {
      ObjectNode copy = Json.object();
      value.forEachEntry((field, each) -> copy.set(field, plain(each)));
      return copy;
    }
    return TextNode.valueOf(value.asText());
  }

  private static boolean hasLogicalTypes(JsonNode value) {
    for (JsonNode child : value) {
      if (hasLogicalTypes(child)) {
        return true;
      }
    }
    return value.isPojo() || value.isBinary();
  }
}
