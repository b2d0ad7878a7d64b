package io.cdfconnect.sink.datapoints.status;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a status from a code, a symbol, or an object with either, under one scheme. */
public record StatusReader(StatusScheme scheme, Origin origin) {
  public static final String SCHEME = "cdf.status.scheme";

  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX][0-9a-fA-F]{1,8}");
  private static final Pattern UNKNOWN_SYMBOL = Pattern.compile("(Good|Uncertain|Bad)[ -~]{0,190}");

  /** Such as Ignition's {@code Error_IO("timed out")}, or OPC DA's {@code Bad [Comm Failure]}. */
  private static final Pattern LEVEL = Pattern.compile("(?i)(Good|Uncertain|Bad|Error)(?![a-z])");

  /** Returns null when the value gives no status. */
  public @Nullable Status read(JsonNode value) {
    if (!value.isObject()) {
      return readScalar(value);
    }
    JsonNode code = Fields.get(value, "code");
    JsonNode symbol = Fields.get(value, "symbol");
    if (code.isMissingNode() && symbol.isMissingNode() && !value.isEmpty()) {
      throw refuse(value);
    }
    Status byCode = readScalar(code);
    return byCode != null ? byCode : readScalar(symbol);
  }

  private @Nullable Status readScalar(JsonNode value) {
    String text = value.isTextual() ? value.textValue().strip() : null;
    if (!Fields.isGiven(value) || "".equals(value.textValue())) {
      return null;
    }
    Status status = text == null ? null : StatusNames.find(text);
    if (status == null) {
      status = scheme == StatusScheme.BOOLEAN ? ofBoolean(value) : ofCode(value, text);
    }
    if (status == null && text != null) {
      status = ofUnknownSymbol(text);
    }
    if (status == null) {
      throw refuse(value);
    }
    return status;
  }

  private static @Nullable Status ofBoolean(JsonNode value) {
    Boolean good = Convert.boolOrNull(value);
    return good == null ? null : good ? Status.GOOD : Status.BAD;
  }

  private @Nullable Status ofCode(JsonNode value, @Nullable String text) {
    if (text != null && HEXADECIMAL.matcher(text).matches()) {
      return scheme.read(Long.parseLong(text.substring(2), 16));
    }
    return Numbers.read(value) == null ? null : scheme.read(Convert.int64(value, origin));
  }

  private @Nullable Status ofUnknownSymbol(String text) {
    if (scheme == StatusScheme.OPCUA) {
      return UNKNOWN_SYMBOL.matcher(text).matches() ? new Status(null, text) : null;
    }
    Matcher level = LEVEL.matcher(text);
    if (scheme == StatusScheme.BOOLEAN || !level.lookingAt()) {
      return null;
    }
    return level.group().equalsIgnoreCase("Error") ? Status.BAD : StatusNames.get(level.group());
  }

  private BadMessageException refuse(JsonNode value) {
    return origin.refuse(
        value,
        scheme.expected(),
        "Set %s to opcua, opcda, ignition or boolean, as the producer means it. If the field is no quality, set %s to another field, or to none"
            .formatted(SCHEME, origin.key()));
  }
}
