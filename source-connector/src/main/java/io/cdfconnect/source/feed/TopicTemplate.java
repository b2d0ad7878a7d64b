package io.cdfconnect.source.feed;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns the value of {@code kafka.topic} into a topic name, by filling in the feed's one variable.
 */
public record TopicTemplate(String text, String variable) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[^}]*}");
  private static final Pattern ILLEGAL = Pattern.compile("[^a-zA-Z0-9._-]");
  private static final int LONGEST = 249;

  public String placeholder() {
    return "${" + variable + "}";
  }

  /**
   * The topic for one resource, whose characters that Kafka forbids become underscores.
   *
   * @throws IllegalArgumentException if the result is no topic name
   */
  public String topicFor(String part) {
    String topic = text.replace(placeholder(), ILLEGAL.matcher(part).replaceAll("_"));
    Matcher unknown = PLACEHOLDER.matcher(topic);
    if (unknown.find()) {
      throw new IllegalArgumentException(
          unknown.group() + " is not known here; this connector offers " + placeholder());
    }
    return checked(topic);
  }

  /** Returns the name, or throws an IllegalArgumentException if Kafka would refuse it. */
  static String checked(String topic) {
    if (topic.isEmpty()
        || topic.equals(".")
        || topic.equals("..")
        || topic.length() > LONGEST
        || ILLEGAL.matcher(topic).find()) {
      throw new IllegalArgumentException(
          "\"%s\" is not a topic name: use 1 to %d letters, digits, '.', '_' and '-'"
              .formatted(topic, LONGEST));
    }
    return topic;
  }
}
