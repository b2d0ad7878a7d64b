package io.cdfconnect.common.validation;

import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.config.KeyException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.apache.kafka.common.config.ConfigException;

/** The mistakes that a check has found, each on the key at fault. */
public final class Findings {
  /** One mistake. */
  record Finding(String key, String message) {}

  private final ConnectionConfig connection;
  private final Set<Finding> found = new CopyOnWriteArraySet<>();

  Findings(ConnectionConfig connection) {
    this.connection = connection;
  }

  public void add(String key, String message) {
    found.add(new Finding(key, message));
  }

  /**
   * Runs a check and notes what it throws: on {@code key}, unless the fault names another.
   *
   * @return whether it passed
   */
  public boolean check(String key, Runnable check) {
    try {
      check.run();
      return true;
    } catch (KeyException e) {
      add(e.key(), String.valueOf(e.getMessage()));
    } catch (FatalException e) {
      add(connection.keyOf(e.culprit(), key), String.valueOf(e.getMessage()));
    } catch (RefusedException | ConfigException e) {
      add(key, String.valueOf(e.getMessage()));
    }
    return false;
  }

  List<Finding> all() {
    return List.copyOf(found);
  }
}
