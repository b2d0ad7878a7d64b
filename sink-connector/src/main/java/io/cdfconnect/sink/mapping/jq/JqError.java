package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Locale;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.misc.JsonNodeUtils;
import net.thisptr.jackson.jq.internal.misc.Strings;

/** An error that a program can catch. It has no stack trace, as programs may raise a great many. */
final class JqError extends JsonQueryException {
  private static final long serialVersionUID = 1L;
  private static final int QUOTED_LENGTH = 40;

  private final transient JsonNode value;

  JqError(String reason) {
    this(reason, TextNode.valueOf(reason));
  }

  JqError(String reason, JsonNode value) {
    super(reason);
    this.value = value;
  }

  /** An error that no program can catch. */
  static BadMessageException bound(String excess, long limit) {
    return new BadMessageException(
        "the program passed a bound for this message: it "
            + String.format(Locale.ROOT, excess, limit));
  }

  /** Names a value in a reason, without printing a large one. */
  static String describe(JsonNode value) {
    String type = JsonNodeUtils.typeOf(value);
    if (value.isContainerNode()) {
      return type;
    }
    String text = Strings.truncate(value.asText(), QUOTED_LENGTH);
    return type + " (" + (value.isTextual() ? '"' + text + '"' : text) + ")";
  }

  static JqError expected(String what, JsonNode found) {
    return new JqError("expected " + what + ", but found " + describe(found));
  }

  @Override
  public JsonNode getMessageAsJsonNode() {
    return value;
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
