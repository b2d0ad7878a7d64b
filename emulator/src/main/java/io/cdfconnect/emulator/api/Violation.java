package io.cdfconnect.emulator.api;

/** A broken {@link Rule}. Its place is put together on the way out, so passing costs nothing. */
public final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1;

  private String place = "";

  public Violation(String problem) {
    super(problem, null, false, false);
  }

  public static void unless(boolean condition, String problem) {
    if (!condition) {
      throw new Violation(problem);
    }
  }

  Violation inside(String step) {
    place = step + place;
    return this;
  }

  String describe() {
    return "Request had a constraint violation: body" + place + " " + getMessage();
  }
}
