package io.cdfconnect.emulator.control;

import io.cdfconnect.emulator.api.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** The faults in force. The first one added that strikes a call decides its fate. */
public final class Faults {
  /** A fault that was added. Closing it removes it. */
  public final class Active implements AutoCloseable {
    private final Fault fault;
    private final Set<String> recordsTried = new HashSet<>();
    private long candidates;
    private long hits;

    private Active(Fault fault) {
      this.fault = fault;
    }

    public Fault fault() {
      return fault;
    }

    /** How often it has struck. */
    public long hits() {
      synchronized (Faults.this) {
        return hits;
      }
    }

    public boolean inForce() {
      return active.contains(this);
    }

    @Override
    public void close() {
      active.remove(this);
    }

    private boolean strikes() {
      synchronized (Faults.this) {
        boolean strikes = fault.strikes(candidates++, hits, random);
        hits += strikes ? 1 : 0;
        return strikes;
      }
    }
  }

  private final List<Active> active = new CopyOnWriteArrayList<>();
  private final Random random = new Random(0);

  /** Sets the seed that shares are drawn from; 0 at first. */
  public Faults seed(long seed) {
    random.setSeed(seed);
    return this;
  }

  public Active add(Fault fault) {
    Active added = new Active(fault);
    active.add(added);
    return added;
  }

  public void clear() {
    active.clear();
  }

  /** The fault that strikes this call, if any. */
  public @Nullable Active strike(Request request) {
    for (Active each : active) {
      if (each.fault.effect() != Fault.Effect.PARTIAL
          && each.fault.selects(request)
          && each.strikes()) {
        return each;
      }
    }
    return null;
  }

  /** Gives, for a record's space and external id, the status it fails with in this call, or 0. */
  public ToIntBiFunction<String, String> recordFailures(Request request) {
    List<Active> partial =
        active.stream()
            .filter(each -> !request.direct() && each.fault.effect() == Fault.Effect.PARTIAL)
            .filter(each -> each.fault.selects(request))
            .toList();
    return (space, externalId) -> {
      for (Active each : partial) {
        if (each.fault.selectsRecord(externalId)
            && each.recordsTried.add(request.path() + " " + space + ":" + externalId)
            && each.strikes()) {
          return each.fault.statusCode();
        }
      }
      return 0;
    };
  }
}
