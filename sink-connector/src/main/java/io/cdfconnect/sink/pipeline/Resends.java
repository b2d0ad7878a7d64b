package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Requests that go again, ahead of new ones.
 *
 * <p>The newest goes first, so that halving reaches lone items soon, and a refusal of everything
 * shows after some dozens of requests rather than thousands.
 */
final class Resends {
  private final Deque<Request> due = new ArrayDeque<>();
  private final Queue<Request> patient =
      new PriorityQueue<>(Comparator.comparingLong(request -> request.sequence));

  void add(Request request) {
    if (request.history.patient()) {
      patient.add(request);
    } else {
      due.addFirst(request);
    }
  }

  /** Moves the other half of a split to the front: its success shows that CDF takes writes. */
  void favour(Object split) {
    Predicate<Request> isHalf = request -> request.history.split().equals(split);
    List<Request> halves = due.stream().filter(isHalf).toList();
    due.removeIf(isHalf);
    halves.forEach(due::addFirst);
  }

  /** Lets a patient request go if it now holds the oldest unsettled write. */
  void wakePatient(LongSupplier oldestSequence) {
    if (!patient.isEmpty() && patient.element().sequence <= oldestSequence.getAsLong()) {
      due.addFirst(patient.remove());
    }
  }

  boolean hasDue() {
    return !due.isEmpty();
  }

  @Nullable Request next(Predicate<BatchWriter<Write>> maySend) {
    for (Iterator<Request> requests = due.iterator(); requests.hasNext(); ) {
      Request request = requests.next();
      if (maySend.test(request.lane())) {
        requests.remove();
        return request;
      }
    }
    return null;
  }

  void dissolveRevoked() {
    due.removeIf(Request::dissolveIfRevoked);
    for (Iterator<Request> waiting = patient.iterator(); waiting.hasNext(); ) {
      if (waiting.next().dissolveIfRevoked()) {
        waiting.remove();
      }
    }
  }
}
