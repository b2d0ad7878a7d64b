package io.cdfconnect.common.config;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;

/** The values that a key allows, in any letter case. UIs offer them as a list. */
public record Choices(List<String> values) implements ConfigDef.Validator, ConfigDef.Recommender {

  public static Choices of(String... values) {
    return new Choices(List.of(values));
  }

  public static Choices of(Class<? extends Enum<?>> type) {
    return new Choices(Arrays.stream(type.getEnumConstants()).map(Choices::nameOf).toList());
  }

  /** Reads a key that {@link KeyGroup#choice} declared. */
  public static <E extends Enum<E>> E get(AbstractConfig config, String key, Class<E> type) {
    return Enum.valueOf(type, config.getString(key).toUpperCase(Locale.ROOT));
  }

  static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public void ensureValid(String name, Object value) {
    List<?> given = value instanceof List<?> list ? list : List.of(value);
    for (Object one : given) {
      if (values.stream().noneMatch(allowed -> allowed.equalsIgnoreCase(one.toString()))) {
        throw new ConfigException(name, one, "expected one of " + this);
      }
    }
  }

  @Override
  public List<Object> validValues(String name, Map<String, Object> config) {
    return List.copyOf(values);
  }

  @Override
  public boolean visible(String name, Map<String, Object> config) {
    return true;
  }

  @Override
  public String toString() {
    return String.join(", ", values);
  }
}
