package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.io.SandboxException;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code bin/sandbox bench} runs. Progress goes to standard error and the tables to standard
 * output. A missed target is a result; only a wrong count or a failure gives an exit code of 1.
 */
public final class Bench {
  private Bench() {}

  public static void main(String[] args) {
    List<String> names = List.copyOf(Cases.ALL.keySet());
    int exitCode = 1;
    try {
      if (List.of(args).contains("--help")) {
        System.out.print(Options.USAGE.formatted(String.join(", ", names)));
      } else {
        run(Options.parse(List.of(args), names));
      }
      exitCode = 0;
    } catch (SandboxException e) {
      System.err.println(e.getMessage());
    } catch (RuntimeException e) {
      e.printStackTrace(System.err);
    }
    System.exit(exitCode);
  }

  private static void run(Options options) {
    Rig rig = new Rig(options);
    Runtime.getRuntime().addShutdownHook(new Thread(rig::close));
    Measurements measurements = new Measurements(options);
    Cases cases = new Cases(rig, measurements);
    List<Verdict> verdicts = new ArrayList<>();
    try {
      Cases.ALL.forEach(
          (name, measure) -> {
            if (options.cases().contains(name)) {
              verdicts.addAll(measure.apply(cases));
            }
          });
    } finally {
      // What was measured before a failure took minutes, and still holds.
      System.out.println(conditions(options));
      System.out.println(Report.targets(verdicts));
      System.out.print(Report.measurements(measurements.all()));
    }
  }

  private static String conditions(Options options) {
    return ("Kafka %s, Java %s, %s cores shared by broker, worker (%s heap, %s) and emulated CDF. One"
            + " task; median of at least %s runs after a warm-up, at %s%% size.%s%n")
        .formatted(
            Checkout.KAFKA_VERSION,
            Runtime.version(),
            Runtime.getRuntime().availableProcessors(),
            options.heap(),
            String.join(" ", options.jvmFlags()),
            options.runs(),
            options.sizePercent(),
            options.overrides().isEmpty() ? "" : " Changed keys: " + options.overrides());
  }
}
