package io.cdfconnect.cli.config;

import java.util.Optional;
import java.util.ServiceLoader;

/** Finds a connector, converter or transform by its class name or by a worker's alias for it. */
public final class Plugins {
  private Plugins() {}

  /** An alias is the simple name of the class, with or without the name of the interface. */
  public static <T> Optional<T> create(Class<T> type, String name) {
    try {
      Class<?> named = Class.forName(name.strip());
      return type.isAssignableFrom(named)
          ? Optional.of(type.cast(named.getConstructor().newInstance()))
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      return ServiceLoader.load(type).stream()
          .filter(plugin -> isAlias(name.strip(), plugin.type().getSimpleName()))
          .findFirst()
          .map(ServiceLoader.Provider::get);
    }
  }

  private static boolean isAlias(String name, String simpleName) {
    return name.equals(simpleName)
        || name.equals(simpleName.replaceFirst("(Connector|Converter)$", ""));
  }
}
