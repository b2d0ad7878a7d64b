package io.cdfconnect.sink.spi;

import java.util.List;

/** One element of a request: the merged writes to one identity. */
public interface BatchItem<W extends Write> {

  /** The writes to fold together, oldest first and never empty. Replaced ones are left out. */
  List<W> writes();

  /** The newest write, which is the only one in a writer that never combines. */
  default W last() {
    List<W> writes = writes();
    return writes.get(writes.size() - 1);
  }
}
