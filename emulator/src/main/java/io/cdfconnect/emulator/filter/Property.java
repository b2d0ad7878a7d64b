package io.cdfconnect.emulator.filter;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A property that filters can test.
 *
 * @param reader gives an item's value, or a missing node
 * @param operand turns a value in a filter into the form that the reader gives
 */
public record Property<T>(Function<T, JsonNode> reader, UnaryOperator<JsonNode> operand) {
  public Property(Function<T, JsonNode> reader) {
    this(reader, UnaryOperator.identity());
  }
}
