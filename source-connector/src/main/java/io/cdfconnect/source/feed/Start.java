package io.cdfconnect.source.feed;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a partition with no stored position begins: the value of {@code cdf.start}. */
public sealed interface Start {
  Start EARLIEST = new Earliest();
  Start LATEST = new Latest();

  /** Everything that CDF still has. */
  record Earliest() implements Start {}

  /** Only what changes from now on. */
  record Latest() implements Start {}

  /** What has changed within {@code age}. */
  record Ago(Duration age) implements Start {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9})([smhdw])-ago");

    /** Reads CDF's own spelling, such as {@code 2d-ago}. */
    public static Optional<Ago> parse(String text) {
      Matcher match = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!match.matches()) {
        return Optional.empty();
      }
      Duration unit =
          switch (match.group(2)) {
            case "s" -> Duration.ofSeconds(1);
            case "m" -> Duration.ofMinutes(1);
            case "h" -> Duration.ofHours(1);
            case "d" -> Duration.ofDays(1);
            default -> Duration.ofDays(7);
          };
      return Optional.of(new Ago(unit.multipliedBy(Long.parseLong(match.group(1)))));
    }

    /** The time meant, in epoch milliseconds. */
    public long before(long now) {
      return now - age.toMillis();
    }

    /**
     * Spells a pinned time for the APIs that only take an age. It reaches a minute or two further
     * back, because CDF places such a cursor only to within some seconds.
     */
    public static String reaching(long time, long now) {
      return (Duration.ofMillis(Math.max(0, now - time)).toMinutes() + 2) + "m-ago";
    }
  }

  static Start parse(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "earliest" -> EARLIEST;
      case "latest" -> LATEST;
      default ->
          Ago.parse(text)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "expected earliest, latest, or an age such as 2d-ago (s, m, h, d, w)"));
    };
  }
}
