package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@code cdf.decimal.separator} to numbers that come as text. Once the decimal sign is
 * known, the other mark can only group digits, so {@code "1.234,5"} has one meaning.
 */
public enum DecimalSeparator {
  /** Only text such as {@code 1234.5} is a number. */
  UNSET(null),
  POINT(spelling('.', ',')),
  COMMA(spelling(',', '.'));

  public static final String KEY = "cdf.decimal.separator";

  private final @Nullable Pattern spelling;

  DecimalSeparator(@Nullable Pattern spelling) {
    this.spelling = spelling;
  }

  public static DecimalSeparator of(AbstractConfig config) {
    String sign = config.getString(KEY);
    return sign == null ? UNSET : sign.equals(",") ? COMMA : POINT;
  }

  /** Returns the value as a number, or null if it is none under this separator. */
  public @Nullable JsonNode read(JsonNode value) {
    if (spelling == null || !value.isTextual()) {
      return Numbers.read(value);
    }
    Matcher number = spelling.matcher(value.textValue().strip());
    if (!number.matches()) {
      return this == COMMA && value.textValue().contains(".") ? null : Numbers.read(value);
    }
    String plain =
        (number.group("minus") == null ? "" : "-")
            + number.group("whole").replaceAll("\\D", "")
            + Objects.requireNonNullElse(number.group("fraction"), "").replace(',', '.')
            + Objects.requireNonNullElse(number.group("exponent"), "");
    return Numbers.read(TextNode.valueOf(plain));
  }

  /**
   * Prepares a value for one of {@link Convert}'s numeric conversions.
   *
   * @throws BadMessageException for digits whose marks do not fit this separator
   */
  public JsonNode settle(JsonNode value, Origin origin) {
    JsonNode number = read(value);
    if (number == null && isDoubtful(value)) {
      throw refuse(value, origin);
    }
    return number == null || this == UNSET ? value : number;
  }

  /** Whether the value looks like a number, but its marks leave open which one. */
  public boolean isDoubtful(JsonNode value) {
    return read(value) == null && (Numbers.read(value) != null || Numbers.isLocalSpelling(value));
  }

  /** Refuses a value that {@link #isDoubtful}. */
  public BadMessageException refuse(JsonNode value, Origin origin) {
    return origin.refuse(value, "a number, but " + doubt(), cure());
  }

  /** Says what is wrong with a value that {@link #isDoubtful}, as a clause. */
  public String doubt() {
    return this == UNSET
        ? "a comma or other mark could be a decimal sign or group digits"
        : "its marks do not fit the decimal sign that " + KEY + " gives";
  }

  public String cure() {
    return "Send it as in %s, or set %s to its decimal sign"
        .formatted(this == COMMA ? "1234,5" : "1234.5", KEY);
  }

  private static Pattern spelling(char decimalSign, char groupMark) {
    return Pattern.compile(
        ("(?:\\+|(?<minus>[-\\u2212]))?"
                + "(?<whole>\\d{0,30}|[1-9]\\d{0,2}(?:[%s'\\u2019 \\u00A0\\u202F]\\d{3}){1,10})"
                + "(?<fraction>[%s]\\d{1,30})?(?<exponent>[eE][+-]?\\d{1,4})?")
            .formatted(groupMark, decimalSign));
  }
}
