package io.cdfconnect.common.validation;

import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.config.KeyException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.common.config.ConfigException;

/** The mistakes that a check has found, each on the key at fault. */
public final class Findings {
  /** One mistake. */
  public record Finding(String key, String message) {}

  private final ConnectionConfig connection;
  private final Set<Finding> found = new CopyOnWriteArraySet<>();
  private final Map<Object, CompletableFuture<Object>> lookups;

  Findings(ConnectionConfig connection) {
    this(connection, new ConcurrentHashMap<>());
  }

  private Findings(ConnectionConfig connection, Map<Object, CompletableFuture<Object>> lookups) {
    this.connection = connection;
    this.lookups = lookups;
  }

  /** Makes an empty set of findings, for a check whose mistakes are then moved to other keys. */
  public Findings separate() {
    return new Findings(connection, lookups);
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

  /**
   * Makes a lookup once in a validation, however many of its checks and threads ask for it. Each of
   * them gets its answer or its exception.
   */
  public <T> T once(Class<T> type, String id, Supplier<T> lookup) {
    CompletableFuture<Object> own = new CompletableFuture<>();
    CompletableFuture<Object> first = lookups.putIfAbsent(List.of(type, id), own);
    try {
      Future<Object> answer = first != null ? first : own.completeAsync(lookup, Runnable::run);
      return type.cast(answer.get());
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The validation was interrupted", e);
    }
  }

  public List<Finding> all() {
    return List.copyOf(found);
  }
}
