package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Takes each measurement once, however many cases compare with it. */
final class Measurements {
  /** On two busy cores the JIT compiler takes this long to settle on a new path. */
  private static final Duration COLD_WARM_UP = Duration.ofSeconds(18);

  private static final Duration WARM_UP = Duration.ofSeconds(4);

  private final Map<String, Measurement> taken = new LinkedHashMap<>();
  private final Options options;

  Measurements(Options options) {
    this.options = options;
  }

  /** Warms up at length, and then makes the timed runs: for a rate that the CPU sets. */
  Measurement flatOut(String name, Worker worker, Supplier<Sample> run) {
    return timed(name, worker, COLD_WARM_UP, run);
  }

  /** Warms up briefly: for what mostly waits, or takes a path that is compiled already. */
  Measurement timed(String name, Worker worker, Supplier<Sample> run) {
    return timed(name, worker, WARM_UP, run);
  }

  private Measurement timed(String name, Worker worker, Duration warmUp, Supplier<Sample> run) {
    return taken.computeIfAbsent(
        name,
        unused -> {
          announce(name);
          warmUp(warmUp, run);
          options.recordings().ifPresent(folder -> startRecording(worker, folder, name));
          List<Sample> samples = repeat(run);
          options.recordings().ifPresent(folder -> worker.jcmd("JFR.stop", "name=bench"));
          return new Measurement(name, samples);
        });
  }

  /** Makes the runs with no warm-up, for what does not depend on timing. */
  Measurement untimed(String name, Supplier<Sample> run) {
    return taken.computeIfAbsent(
        name,
        unused -> {
          announce(name);
          return new Measurement(name, repeat(run));
        });
  }

  List<Measurement> all() {
    return List.copyOf(taken.values());
  }

  private List<Sample> repeat(Supplier<Sample> run) {
    return Stream.generate(run).limit(options.runs()).map(Measurements::announce).toList();
  }

  /** By time and not by runs, or a fast baseline would be timed colder than what it is to judge. */
  private void warmUp(Duration time, Supplier<Sample> run) {
    long end = System.nanoTime() + time.toNanos() * Math.min(100, options.sizePercent()) / 100;
    do {
      Sample unused = announce(run.get());
    } while (System.nanoTime() - end < 0);
  }

  private static void announce(String name) {
    System.err.println("Measuring: " + name);
  }

  private static Sample announce(Sample sample) {
    System.err.println("  " + sample);
    return sample;
  }

  private static void startRecording(Worker worker, Path folder, String name) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new SandboxException("--jfr: cannot create " + folder, e);
    }
    String stem = name.toLowerCase(Locale.ROOT).replace(",", "").replaceAll("\\W+", "-");
    String file = "filename=\"" + folder.resolve(stem + ".jfr") + "\"";
    worker.jcmd("JFR.start", "name=bench", "settings=profile", file);
  }
}
