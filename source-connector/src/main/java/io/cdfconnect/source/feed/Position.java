package io.cdfconnect.source.feed;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Says how far a partition has been read. Connect stores it as the source offset, which is a flat
 * map, so its values can only be text, whole numbers and booleans.
 *
 * @param values the feed's own fields, such as a cursor
 * @param completeUntil the time on CDF's clock, in epoch milliseconds, up to which every change is
 *     known to have been read; gaps are judged by it
 */
public record Position(Map<String, Object> values, long completeUntil) {

  public Position {
    values = Map.copyOf(values);
  }

  /** A position with no fields yet. */
  public static Position at(long completeUntil) {
    return new Position(Map.of(), completeUntil);
  }

  public Position with(String field, String text) {
    return put(field, text);
  }

  public Position with(String field, long number) {
    return put(field, number);
  }

  public Position with(String field, boolean flag) {
    return put(field, flag);
  }

  public Position without(String field) {
    Map<String, Object> rest = new HashMap<>(values);
    rest.remove(field);
    return new Position(rest, completeUntil);
  }

  public Position withCompleteUntil(long time) {
    return new Position(values, time);
  }

  public Optional<String> text(String field) {
    return typed(field, String.class, "text");
  }

  public Optional<Long> number(String field) {
    // Offsets set over REST arrive as Integer when they are small.
    return values.get(field) instanceof Integer small
        ? Optional.of(small.longValue())
        : typed(field, Long.class, "a whole number");
  }

  /** False when the field is absent. */
  public boolean flag(String field) {
    return typed(field, Boolean.class, "true or false").orElse(false);
  }

  public long requiredNumber(String field) {
    return number(field)
        .orElseThrow(() -> new IllegalArgumentException("\"" + field + "\" is missing"));
  }

  private Position put(String field, Object value) {
    Map<String, Object> more = new HashMap<>(values);
    more.put(field, Objects.requireNonNull(value));
    return new Position(more, completeUntil);
  }

  private <T> Optional<T> typed(String field, Class<T> type, String expected) {
    Object value = values.get(field);
    if (value != null && !type.isInstance(value)) {
      throw new IllegalArgumentException(
          "\"" + field + "\" must be " + expected + ", but is " + value);
    }
    return Optional.ofNullable(type.cast(value));
  }
}
