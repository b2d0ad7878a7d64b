package io.cdfconnect.sink.mapping.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sink.mapping.formats.LineProtocol;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** The values of {@code cdf.input.format}. Most are JSON with a jq program from the plugin. */
public enum InputFormat {
  JSON(null),
  CSV(null),
  KEPWARE("kepware"),
  OPCUA_PUBSUB("opcua-pubsub"),
  TELEGRAF("telegraf"),
  /** Each line is parsed into the JSON that Telegraf would send for it. */
  LINE_PROTOCOL("telegraf"),
  SENML("senml"),
  PI_WEB_API("pi-web-api"),
  /** Protobuf, which a {@link BinaryDecoder} reads. */
  SPARKPLUG(null);

  /** The formats that every sink takes. The others give readings, for the datapoints sink. */
  public static final List<InputFormat> GENERAL = List.of(JSON, CSV);

  private final @Nullable String program;

  InputFormat(@Nullable String program) {
    this.program = program;
  }

  public static InputFormat of(AbstractConfig config) {
    return valueOf(config.getString(InputKeys.FORMAT).toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** Whether the format itself finds the series, time, value and quality. */
  public boolean givesReadings() {
    return !GENERAL.contains(this);
  }

  /** The text of the jq program that makes items of this format's documents, if it has one. */
  @Nullable String program() {
    if (program == null) {
      return null;
    }
    try (InputStream text = LineProtocol.class.getResourceAsStream(program + ".jq")) {
      return new String(Objects.requireNonNull(text, program).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The name that the config uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
