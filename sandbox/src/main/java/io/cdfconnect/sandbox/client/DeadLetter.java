package io.cdfconnect.sandbox.client;

/**
 * A message in a dead-letter topic: where it came from, and why it is there. Needs {@code
 * errors.deadletterqueue.context.headers.enable=true}.
 */
public record DeadLetter(String topic, int partition, long offset, String reason, Message message) {
  public static final String REASON = "__connect.errors.exception.message";

  static DeadLetter of(Message message) {
    return new DeadLetter(
        context(message, "topic"),
        Integer.parseInt(context(message, "partition")),
        Long.parseLong(context(message, "offset")),
        message.header(REASON).orElse(""),
        message);
  }

  private static String context(Message message, String name) {
    return message.header("__connect.errors." + name).orElse("");
  }
}
