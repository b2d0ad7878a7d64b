package io.cdfconnect.benchmarks;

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
  private static final Duration WARM_UP = Duration.ofSeconds(6);

  private final Map<String, Measurement> taken = new LinkedHashMap<>();
  private final Options options;

  Measurements(Options options) {
    this.options = options;
  }

  /** Warms up, and then makes the timed runs. */
  Measurement timed(String name, Worker worker, Supplier<Sample> run) {
    return taken.computeIfAbsent(
        name,
        unused -> {
          announce(name);
          warmUp(run);
          options.recordings().ifPresent(folder -> startRecording(worker, folder, name));
          List<Sample> samples = new ArrayList<>();
          while (samples.size() < options.runs()) {
            samples.add(announce(run.get()));
          }
          options.recordings().ifPresent(folder -> worker.jcmd("JFR.stop", "name=bench"));
          return new Measurement(name, samples);
        });
  }

  /** A single run, for what does not depend on timing. */
  Measurement once(String name, Supplier<Sample> run) {
    announce(name);
    return taken.computeIfAbsent(name, unused -> new Measurement(name, List.of(run.get())));
  }

  List<Measurement> all() {
    return List.copyOf(taken.values());
  }

  /** By time and not by runs, or a fast baseline would be timed colder than what it is to judge. */
  private void warmUp(Supplier<Sample> run) {
    long end = System.nanoTime() + WARM_UP.toNanos() * Math.min(100, options.sizePercent()) / 100;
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
