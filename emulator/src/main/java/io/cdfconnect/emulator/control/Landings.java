package io.cdfconnect.emulator.control;

import io.cdfconnect.emulator.api.Request;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells listeners which call wrote each item, in the order in which the writes take effect. The
 * deletes of instances and records are reported too, also when there was nothing to delete.
 */
public final class Landings {
  /**
   * A call, with its times by {@link System#nanoTime}.
   *
   * @param clientId the caller's login, or empty for a call made in-process
   * @param arrived when the emulator had read the request
   * @param landed when it was carried out, which a fault can put off
   */
  public record Call(String clientId, long arrived, long landed) {}

  /**
   * One item that a call wrote or deleted.
   *
   * @param id its external id or row key; for a datapoint, that of its series
   * @param content a {@code Datapoint}, or the JSON of an instance as it was sent, a record's
   *     properties, an event or a row's columns; null for a delete
   */
  public record Landing(Call call, Writes.Kind kind, String id, @Nullable Object content) {}

  private final List<Consumer<Landing>> listeners = new CopyOnWriteArrayList<>();
  private Call current = new Call("", 0, 0);

  /** The listener is called while the project is locked, so it must be quick. */
  public void listen(Consumer<Landing> listener) {
    listeners.add(listener);
  }

  /** Notes that the items which follow belong to this request. The project must be locked. */
  public void begin(Request request) {
    current = new Call(request.clientId(), request.arrived(), System.nanoTime());
  }

  /** Reports a write. Its content is worked out only if somebody listens. */
  public void written(Writes.Kind kind, String id, Supplier<Object> content) {
    for (Consumer<Landing> listener : listeners) {
      listener.accept(new Landing(current, kind, id, content.get()));
    }
  }

  public void deleted(Writes.Kind kind, String id) {
    listeners.forEach(listener -> listener.accept(new Landing(current, kind, id, null)));
  }

  /** Whether anybody listens, so that a large write need not be gone through for nobody. */
  public boolean isHeard() {
    return !listeners.isEmpty();
  }
}
