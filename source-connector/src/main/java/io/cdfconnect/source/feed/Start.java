package io.cdfconnect.source.feed;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of {@code cdf.start}, which says where a partition with no stored position begins. A
 * partition pins it, which means turning it into a position that a restart does not move.
 */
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
     * Reads from a pinned time through an API that only takes an age.
     *
     * <p>The age reaches a minute or two further back, because CDF places such a cursor only to
     * within some seconds. It is right only when it is spelled, and the client may retry a call
     * through an outage; so a reply that took longer than that margin is asked for again.
     */
    public static <T> T readFrom(long time, LongSupplier clock, Function<String, T> call) {
      while (true) {
        long asked = clock.getAsLong();
        long minutes = Duration.ofMillis(Math.max(0, asked - time)).toMinutes() + 2;
        T page = call.apply(minutes + "m-ago");
        if (clock.getAsLong() - asked < Duration.ofMinutes(1).toMillis()) {
          return page;
        }
      }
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
