package io.cdfconnect.common;

import java.util.Objects;

/** The plugin's version. */
public final class Version {
  private Version() {}

  /** From the jar's manifest, which classes run straight from a build folder do not have. */
  public static String get() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "0.0.0");
  }
}
