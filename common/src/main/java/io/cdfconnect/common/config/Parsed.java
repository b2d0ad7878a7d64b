package io.cdfconnect.common.config;

import java.time.DateTimeException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;

/**
 * Validates a text key, or each element of a list key, with the parser that will read it.
 *
 * @param form what the reference shows as valid, such as {@code space:externalId}
 * @param parser throws {@link IllegalArgumentException} or {@link DateTimeException} with the cause
 */
public record Parsed(String form, Consumer<String> parser) implements ConfigDef.Validator {
  @Override
  public void ensureValid(String name, Object value) {
    List<?> given = value instanceof List<?> list ? list : List.of(value);
    for (Object one : given) {
      try {
        parser.accept(one.toString());
      } catch (IllegalArgumentException | DateTimeException e) {
        throw new ConfigException(name, one, e.getMessage());
      }
    }
  }

  @Override
  public String toString() {
    return form;
  }
}
