package io.cdfconnect.cli.terminal;

import java.util.Objects;

/**
 * Puts an exception and its causes into one text. Kafka's own messages often leave the cause out.
 */
public final class Causes {
  private Causes() {}

  public static String of(Throwable failure) {
    StringBuilder text = new StringBuilder();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
      message = message.replaceFirst("[:\\s]+$", "");
      if (text.indexOf(message) < 0) {
        text.append(text.isEmpty() ? "" : ": ").append(message);
      }
    }
    return text.toString();
  }
}
