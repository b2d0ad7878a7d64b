package io.cdfconnect.sink.mapping.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/**
 * Reads ISO 8601 and the near misses that databases and languages print. It is written by hand
 * because a DateTimeFormatter that takes all of them costs more than the rest of a datapoint's way.
 */
final class IsoText {
  private final String text;
  private int at;
  private boolean failed;

  private IsoText(String text) {
    this.text = text;
  }

  /**
   * A LocalDate, LocalDateTime or OffsetDateTime; null for text of another form.
   *
   * @throws DateTimeException for the right form with a day or time that does not exist
   */
  static @Nullable Temporal parse(String text) {
    return new IsoText(text).read();
  }

  private @Nullable Temporal read() {
    int year = digits(4);
    boolean divided = take("-/.");
    String divider = divided ? text.substring(at - 1, at) : "";
    int month = divided ? oneOrTwoDigits() : digits(2);
    failed |= divided && !take(divider);
    int day = divided ? oneOrTwoDigits() : digits(2);
    if (at == text.length()) {
      return failed || !divided ? null : LocalDate.of(year, month, day);
    }
    failed |= !take(divided ? "Tt " : "Tt");
    int hour = divided ? oneOrTwoDigits() : digits(2);
    failed |= divided && !take(":");
    int minute = digits(2);
    int second = 0;
    int nano = 0;
    if (divided ? take(":") : atDigit()) {
      second = digits(2);
      nano = take(".,") ? fraction() : 0;
    }
    ZoneOffset offset = failed || at == text.length() ? null : offset();
    if (failed || at < text.length()) {
      return null;
    }
    LocalDateTime time =
        LocalDateTime.of(LocalDate.of(year, month, day), LocalTime.of(hour, minute, second, nano));
    return offset == null ? time : time.atOffset(offset);
  }

  private int fraction() {
    int nano = 0;
    failed |= !atDigit();
    for (int weight = 100_000_000; atDigit(); weight /= 10) {
      nano += digits(1) * weight;
    }
    return nano;
  }

  private ZoneOffset offset() {
    take(" ");
    ZoneOffset offset = ZoneOffset.UTC;
    boolean named = take("Zz") || takeWord("UTC") || takeWord("GMT");
    if (take("+-")) {
      int sign = text.charAt(at - 1) == '-' ? -1 : 1;
      int hours = digits(2);
      int minutes = take(":") || atDigit() ? digits(2) : 0;
      offset = failed ? offset : ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes);
      // Go prints "+0000 UTC".
      failed |= take(" ") && !(takeWord("UTC") && offset.getTotalSeconds() == 0);
    } else {
      failed |= !named;
    }
    // Java adds the region, as in "+01:00[Europe/Oslo]"; the offset has settled the instant.
    if (take("[")) {
      failed |= !text.endsWith("]");
      at = text.length();
    }
    return offset;
  }

  private int oneOrTwoDigits() {
    int first = digits(1);
    return atDigit() ? first * 10 + digits(1) : first;
  }

  private int digits(int count) {
    int number = 0;
    for (int i = 0; i < count; i++) {
      if (!atDigit()) {
        failed = true;
        return 0;
      }
      number = number * 10 + text.charAt(at++) - '0';
    }
    return number;
  }

  private boolean atDigit() {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private boolean take(String anyOf) {
    boolean found = at < text.length() && anyOf.indexOf(text.charAt(at)) >= 0;
    at += found ? 1 : 0;
    return found;
  }

  private boolean takeWord(String word) {
    boolean found = text.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }
}
