package io.cdfconnect.sink.mapping.convert;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.MessageFormatter;

/** Logs a mapper's warnings, and names the route that is being mapped if there is one. */
public final class MappingLog {
  private static final ThreadLocal<UnaryOperator<String>> WORDING =
      ThreadLocal.withInitial(UnaryOperator::identity);

  private final Logger log;

  public MappingLog(Class<?> source) {
    log = LoggerFactory.getLogger(source);
  }

  /** Does work on this thread whose warnings are reworded before they are logged. */
  public static void reworded(UnaryOperator<String> wording, Runnable work) {
    WORDING.set(wording);
    try {
      work.run();
    } finally {
      WORDING.set(UnaryOperator.identity());
    }
  }

  /** The format is that of SLF4J. */
  public void warn(String format, @Nullable Object... arguments) {
    log.warn(WORDING.get().apply(MessageFormatter.arrayFormat(format, arguments).getMessage()));
  }
}
