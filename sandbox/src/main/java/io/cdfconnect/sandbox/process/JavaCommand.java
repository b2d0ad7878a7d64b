package io.cdfconnect.sandbox.process;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** All that it takes to start a JVM, and to start it again. */
public record JavaCommand(
    List<Path> classpath,
    List<String> flags,
    Map<String, String> environment,
    String mainClass,
    List<String> arguments) {

  /** Without the optimising compiler a JVM starts sooner and leaves the cores to its neighbours. */
  public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1");

  /** Runs a main class of this JVM's class path. */
  public static JavaCommand onOwnClasspath(Class<?> main, String... arguments) {
    List<Path> classpath = parseClasspath(System.getProperty("java.class.path"));
    return new JavaCommand(classpath, QUICK_START, Map.of(), main.getName(), List.of(arguments));
  }

  public static List<Path> parseClasspath(String text) {
    return Pattern.compile(File.pathSeparator).splitAsStream(text.strip()).map(Path::of).toList();
  }
}
