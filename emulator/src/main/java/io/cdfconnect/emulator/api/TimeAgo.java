package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads CDF's relative times, such as {@code 2d-ago}. */
public final class TimeAgo {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9})([smhdw])-ago");

  private TimeAgo() {}

  /** The time meant, in epoch milliseconds, where each API has its own choice of units. */
  public static long parse(String text, String units, long now) {
    Matcher matcher = FORM.matcher(text);
    if (!matcher.matches() || !units.contains(matcher.group(2))) {
      throw badRequest("Invalid relative time '" + text + "': expected N[" + units + "]-ago");
    }
    long seconds =
        switch (matcher.group(2)) {
          case "s" -> 1;
          case "m" -> 60;
          case "h" -> 3600;
          case "d" -> 86_400;
          default -> 604_800;
        };
    return now - Long.parseLong(matcher.group(1)) * seconds * 1000;
  }
}
