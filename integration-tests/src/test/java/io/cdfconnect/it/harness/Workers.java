package io.cdfconnect.it.harness;

import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.process.Log;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The workers that one test has used. */
final class Workers {
  private final SharedSandbox shared;
  private final Map<Worker, Log> logs = new LinkedHashMap<>();
  private final List<Worker> own = new ArrayList<>();
  private Worker current;

  Workers(SharedSandbox shared) {
    this.shared = shared;
  }

  Worker current() {
    return current != null ? current : useShared("ordinary", new WorkerOptions());
  }

  Worker useShared(String name, WorkerOptions options) {
    current = shared.worker(name, options);
    logs.putIfAbsent(current, current.log().fromNow());
    return current;
  }

  Worker useOwn(WorkerOptions options) {
    current = startOwn(options);
    return current;
  }

  Worker add(WorkerOptions options) {
    return startOwn(options.group(current().group()));
  }

  private Worker startOwn(WorkerOptions options) {
    Worker worker = shared.sandbox().startWorker(options);
    own.add(worker);
    logs.put(worker, worker.log());
    return worker;
  }

  Log log() {
    return logs.get(current());
  }

  String describe() {
    StringBuilder text = new StringBuilder("The workers at the time of the failure:");
    logs.forEach(
        (worker, log) -> {
          text.append("\n--- ").append(log.file()).append(worker.isAlive() ? "\n" : " (dead)\n");
          text.append(log.tail(40));
          if (worker.isAlive()) {
            for (String name : worker.connect().connectors()) {
              text.append("\n--- ").append(name).append(": ");
              text.append(worker.connect().status(name).map(Object::toString).orElse("no status"));
            }
          }
        });
    return text.toString();
  }

  /** Ends the test's own workers, and leaves the shared ones running and empty. */
  void release() {
    List<Worker> borrowed = logs.keySet().stream().filter(w -> !own.contains(w)).toList();
    for (Worker worker : own) {
      // A shared cluster would have to wait for the session of a killed member to run out.
      if (borrowed.stream().anyMatch(other -> other.group().equals(worker.group()))) {
        worker.stop();
      }
      worker.close();
    }
    for (Worker worker : borrowed) {
      if (!worker.isAlive()) {
        worker.restart();
      }
      worker.connect().connectors().forEach(worker.connect()::delete);
    }
  }
}
