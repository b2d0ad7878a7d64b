package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.spi.BadMessageException;
import org.jspecify.annotations.Nullable;

/**
 * Where a value came from, so that an error can name it.
 *
 * @param field the field or template that gave the value
 * @param key the config key that takes the value from elsewhere, if there is one
 * @param fixed whether that key gives all of a topic's messages the same value, so that a refusal
 *     is the config's fault
 */
public record Origin(String field, @Nullable String key, boolean fixed) {

  public Origin(String field, @Nullable String key) {
    this(field, key, false);
  }

  /** For a refusal that the rest of the message has a part in. */
  public Origin inMessage() {
    return new Origin(field, key);
  }

  /** Refuses a value; {@code expected} reads on from "expected", as in "a number". */
  public BadMessageException refuse(JsonNode value, String expected) {
    String elsewhere = key == null ? "" : ", or set " + key + " to take the value from elsewhere";
    return refuse(value, expected, "Correct the message" + elsewhere);
  }

  /** Refuses text that was made from the value, or that describes it. */
  public BadMessageException refuse(String text, String expected) {
    return refuse(TextNode.valueOf(text), expected);
  }

  /** Refuses a value that has a cure of its own, given as a sentence without its full stop. */
  public BadMessageException refuse(JsonNode value, String expected, String cure) {
    if (fixed) {
      return new BadMessageException(
          "%s gives %s for every message of the topic; expected %s. Correct that key."
              .formatted(key, Excerpt.of(value), expected),
          true);
    }
    String name = "Field " + Excerpt.of(field);
    if (UnavailableValue.is(value)) {
      return new BadMessageException(
          name
              + " holds Debezium's placeholder for an unchanged value; expected the value itself."
              + " Give the table REPLICA IDENTITY FULL, or use Debezium's reselect post processor.");
    }
    return new BadMessageException(
        name + " is " + Excerpt.of(value) + "; expected " + expected + ". " + cure + ".");
  }
}
