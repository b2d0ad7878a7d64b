package io.cdfconnect.sandbox.cli;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.campaign.Campaign;
import io.cdfconnect.sandbox.campaign.Plan;
import io.cdfconnect.sandbox.demo.Demo;
import io.cdfconnect.sandbox.io.SandboxException;
import java.util.List;

/** What bin/sandbox runs. It exits with 0 only if the command did all that it should. */
public final class Main {
  private static volatile boolean stopping;

  private Main() {}

  public static void main(String[] args) {
    boolean succeeded = false;
    try {
      succeeded = run(new Arguments(List.of(args)));
    } catch (SandboxException e) {
      // After Ctrl-C, that the worker has gone is no news.
      if (!stopping) {
        System.err.println(e.getMessage());
      }
    } catch (RuntimeException e) {
      // Left to the JVM, the emulator's threads would keep it alive.
      e.printStackTrace(System.err);
    }
    System.exit(succeeded ? 0 : 1);
  }

  private static boolean run(Arguments arguments) {
    String command = arguments.word("a command");
    switch (command) {
      case "demo" -> {
        return demo(arguments);
      }
      case "campaign" -> {
        return campaign(arguments);
      }
      case "up" -> Up.run(arguments);
      case "produce" -> Topics.produce(arguments);
      case "consume" -> Topics.consume(arguments);
      default -> throw new SandboxException("No such command: " + command);
    }
    return true;
  }

  private static boolean demo(Arguments arguments) {
    arguments.end();
    System.out.printf(
        "Starting a Kafka %s broker, a Connect worker and an emulated CDF%n",
        Checkout.KAFKA_VERSION);
    Sandbox sandbox = closedOnExit(Sandbox.start("demo"));
    Worker worker = sandbox.startWorker(new WorkerOptions());
    try {
      return new Demo(sandbox).run(worker.connect(), System.out);
    } finally {
      System.out.println("The worker's log: " + worker.log().file());
    }
  }

  private static boolean campaign(Arguments arguments) {
    int seed = arguments.number("--seed", 1, 0, Integer.MAX_VALUE);
    int rounds = arguments.number("--rounds", 3, 1, 100);
    int changes = arguments.number("--changes", 0, 0, rounds * 10_000_000);
    arguments.end();
    System.out.println("Starting a broker, two Connect workers and an emulated CDF");
    Sandbox sandbox = closedOnExit(Sandbox.start("campaign"));
    return new Campaign(sandbox, sandbox.project(), Checkout::exampleWithClassicSeries, System.out)
        .run(new Plan(seed, rounds, changes));
  }

  /** Ctrl-C then cleans up as an ordinary end does. */
  static Sandbox closedOnExit(Sandbox sandbox) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stopping = true;
                  sandbox.close();
                }));
    return sandbox;
  }
}
