package io.cdfconnect.emulator.api;

/**
 * Selects calls, as in {@code /events/list} or {@code POST /events}. A star stands for one segment,
 * and two stars at the end for any number.
 */
public final class PathPattern {
  private final String method;
  private final String[] segments;

  public PathPattern(String pattern) {
    int space = pattern.indexOf(' ');
    String path = pattern.substring(space + 1);
    if (!path.startsWith("/")) {
      throw new IllegalArgumentException("A path starts with a slash, unlike '" + pattern + "'");
    }
    method = space < 0 ? "" : pattern.substring(0, space);
    segments = path.split("/", -1);
  }

  public boolean matches(String method, String path) {
    if (!this.method.isEmpty() && !this.method.equals(method)) {
      return false;
    }
    String[] actual = path.split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      if (segments[i].equals("**")) {
        return true;
      }
      if (i >= actual.length || !(segments[i].equals("*") || segments[i].equals(actual[i]))) {
        return false;
      }
    }
    return actual.length == segments.length;
  }

  public boolean matches(Request request) {
    return matches(request.method(), request.path());
  }
}
