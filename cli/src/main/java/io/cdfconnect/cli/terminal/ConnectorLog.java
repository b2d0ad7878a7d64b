package io.cdfconnect.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects the warnings that the connectors' code would write to a worker's log. */
public final class ConnectorLog extends Handler implements AutoCloseable {
  private final Logger connectors = Logger.getLogger("io.cdfconnect");
  private final List<String> warnings = new ArrayList<>();

  private ConnectorLog() {}

  /** Keeps every library's log off the console, where it would pass by {@link Secrets}. */
  public static void silenceConsole() {
    LogManager.getLogManager().reset();
    Logger.getLogger("").setLevel(Level.WARNING);
  }

  public static ConnectorLog open() {
    ConnectorLog log = new ConnectorLog();
    log.connectors.addHandler(log);
    return log;
  }

  /** The warnings since the last call. */
  public synchronized List<String> drain() {
    List<String> drained = List.copyOf(warnings);
    warnings.clear();
    return drained;
  }

  @Override
  public synchronized void publish(LogRecord entry) {
    warnings.add(entry.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    connectors.removeHandler(this);
  }
}
