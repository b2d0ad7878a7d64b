package io.cdfconnect.common.config;

import org.apache.kafka.common.config.ConfigException;

/** A mistake in the config that knows its key, so that validation can show it there. */
public final class KeyException extends ConfigException {
  private static final long serialVersionUID = 1L;

  private final String key;

  public KeyException(String key, String problem) {
    super(problem.contains(key) ? problem : key + ": " + problem);
    this.key = key;
  }

  public String key() {
    return key;
  }
}
