package io.cdfconnect.common.model;

import java.util.regex.Pattern;

/**
 * CDF's rules for names in data modelling. Each method returns its argument, or throws an {@link
 * IllegalArgumentException} that states the rule.
 */
public final class Identifiers {
  private static final Pattern SPACE = Pattern.compile("[a-zA-Z][a-zA-Z0-9_-]{0,41}[a-zA-Z0-9]?");
  private static final Pattern DEFINITION =
      Pattern.compile("[a-zA-Z]([a-zA-Z0-9_]{0,253}[a-zA-Z0-9])?");
  private static final Pattern VERSION =
      Pattern.compile("[a-zA-Z0-9]([.a-zA-Z0-9_-]{0,41}[a-zA-Z0-9])?");
  private static final Pattern STREAM = Pattern.compile("[a-z]([a-z0-9_-]{0,98}[a-z0-9])?");

  /** What {@link #isSpace} accepts, worded to follow "expected". */
  public static final String SPACE_RULE =
      "a space id (a letter, then up to 42 letters, digits, - and _)";

  private Identifiers() {}

  public static boolean isSpace(String text) {
    return SPACE.matcher(text).matches();
  }

  public static String space(String text) {
    return check(text, SPACE, SPACE_RULE);
  }

  public static String stream(String text) {
    return check(text, STREAM, "a stream id (up to 100 of a-z, 0-9, - and _, a letter first)");
  }

  static String definition(String text) {
    return check(
        text, DEFINITION, "an external id (a letter, then up to 254 letters, digits and _)");
  }

  static String version(String text) {
    return check(text, VERSION, "a view version (up to 43 letters, digits, ., - and _)");
  }

  private static String check(String text, Pattern pattern, String rule) {
    if (!pattern.matcher(text).matches()) {
      throw new IllegalArgumentException("expected " + rule + ", but got \"" + text + "\"");
    }
    return text;
  }
}
