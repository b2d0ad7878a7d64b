package io.cdfconnect.benchmarks;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Takes each measurement once, however many cases compare with it. */
final class Measurements {
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(30);

  /** The share of a run's time that a warm worker may still spend compiling. */
  private static final double COMPILING_WHEN_WARM = 0.15;

  private final Map<String, List<Sample>> taken = new LinkedHashMap<>();
  private final Options options;

  /** A connector on a load, which can be run any number of times. */
  record Load(String name, Worker worker, Supplier<Sample> run) {}

  Measurements(Options options) {
    this.options = options;
  }

  /**
   * For rates that the CPU sets, which scatter most and so get two more runs. All are warmed up
   * first, and their timed runs take turns, so that a baseline meets the same compiled code and the
   * same noise as what it is to judge.
   */
  List<Measurement> inTurn(List<Load> loads) {
    return measure(loads, LONGEST_WARM_UP, options.runs() + 2);
  }

  /** Warms up with one run: for what mostly waits. */
  Measurement timed(String name, Worker worker, Supplier<Sample> run) {
    return measure(List.of(new Load(name, worker, run)), Duration.ZERO, options.runs()).get(0);
  }

  /** Makes the runs with no warm-up, for what does not depend on timing. */
  List<Measurement> untimed(List<Load> loads) {
    repeat(loads, options.runs());
    return results(loads);
  }

  List<Measurement> all() {
    return taken.entrySet().stream().map(e -> new Measurement(e.getKey(), e.getValue())).toList();
  }

  private List<Measurement> measure(List<Load> loads, Duration longestWarmUp, int runs) {
    List<Load> fresh = loads.stream().filter(load -> !taken.containsKey(load.name())).toList();
    fresh.forEach(load -> warmUp(load, longestWarmUp));
    repeat(fresh, runs);
    options.recordings().ifPresent(folder -> fresh.forEach(load -> record(load, folder)));
    return results(loads);
  }

  private void repeat(List<Load> loads, int runs) {
    for (int round = 0; round < runs; round++) {
      for (Load load : loads) {
        Sample sample = load.run().get();
        System.err.println(load.name() + ": " + sample);
        taken.computeIfAbsent(load.name(), unused -> new ArrayList<>()).add(sample);
      }
    }
  }

  private List<Measurement> results(List<Load> loads) {
    return loads.stream()
        .map(load -> new Measurement(load.name(), requireNonNull(taken.get(load.name()))))
        .toList();
  }

  /** On two busy cores the JIT compiler needs tens of seconds, and halves the rate meanwhile. */
  private void warmUp(Load load, Duration longest) {
    long end = System.nanoTime() + longest.toNanos() * Math.min(100, options.sizePercent()) / 100;
    double compiling;
    do {
      long start = System.nanoTime();
      long before = compilingNanos(load.worker());
      Sample sample = load.run().get();
      compiling = (double) (compilingNanos(load.worker()) - before) / (System.nanoTime() - start);
      System.err.printf(
          "%s, warm-up: %s, %.0f%% compiling%n", load.name(), sample, 100 * compiling);
    } while (compiling > COMPILING_WHEN_WARM && System.nanoTime() - end < 0);
  }

  private static long compilingNanos(Worker worker) {
    return worker.mbeans("java.lang:type=Compilation").values().stream()
        .mapToLong(compiler -> 1_000_000 * Long.parseLong(compiler.get("TotalCompilationTime")))
        .sum();
  }

  /** In a run of its own, since recording slows the worker. */
  private static void record(Load load, Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new SandboxException("--jfr: cannot create " + folder, e);
    }
    String stem = load.name().toLowerCase(Locale.ROOT).replace(",", "").replaceAll("\\W+", "-");
    String file = "filename=\"" + folder.resolve(stem + ".jfr") + "\"";
    load.worker().jcmd("JFR.start", "name=bench", "settings=profile", file);
    Sample unused = load.run().get();
    load.worker().jcmd("JFR.stop", "name=bench");
  }
}
