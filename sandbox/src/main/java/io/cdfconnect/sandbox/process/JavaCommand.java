package io.cdfconnect.sandbox.process;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** All that it takes to start a JVM, and to start it again. */
public record JavaCommand(
    List<Path> classpath,
    List<String> flags,
    Map<String, String> environment,
    String mainClass,
    List<String> arguments) {

  /** Without the optimising compiler a JVM starts sooner and leaves the cores to its neighbours. */
  public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");
}
