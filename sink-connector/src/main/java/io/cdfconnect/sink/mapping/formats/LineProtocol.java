package io.cdfconnect.sink.mapping.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigInteger;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads InfluxDB's line protocol into the shape of Telegraf's JSON. */
public final class LineProtocol {
  private static final Set<String> TRUE = Set.of("t", "T", "true", "True", "TRUE");
  private static final Set<String> FALSE = Set.of("f", "F", "false", "False", "FALSE");
  private static final Pattern FLOAT =
      Pattern.compile("-?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");
  private static final Pattern INTEGER = Pattern.compile("-?\\d++");
  private static final Pattern UNSIGNED = Pattern.compile("\\d++");

  /** The characters that end each kind of name, unless a backslash escapes them. */
  private static final String MEASUREMENT_ENDS = ", ";

  private static final String KEY_ENDS = ",= ";

  /** Epoch seconds have been above this since 2001. */
  private static final long SMALLEST_LIKELY_TIME = 1_000_000_000L;

  private final String text;
  private int position;
  private int lineNumber = 1;

  /** Where the last string began. If its quote was left open, what follows holds more lines. */
  private int lastString;

  private LineProtocol(String text) {
    this.text = text;
  }

  /**
   * Gives each line as {@code {name, tags, fields, timestamp}}, with no timestamp if the line has
   * none. A line that cannot be read goes to {@code badLine}, and spares the lines after it.
   */
  public static void read(
      String text, Consumer<JsonNode> metric, Consumer<BadMessageException> badLine) {
    LineProtocol reader = new LineProtocol(text);
    while (reader.findLine()) {
      int start = reader.position;
      JsonNode line;
      try {
        line = reader.line();
      } catch (BadMessageException e) {
        reader.position = Math.max(start, reader.lastString);
        reader.skipLine();
        reader.countLines(start);
        badLine.accept(e);
        continue;
      }
      reader.countLines(start);
      metric.accept(line);
    }
  }

  /**
   * Whether the text begins with a line that can hardly be anything else. Words such as {@code
   * Alarm level=3} are valid line protocol too, so it also takes a tag, a time or a typed integer.
   */
  public static boolean looksLike(String text) {
    LineProtocol reader = new LineProtocol(text);
    if (!reader.findLine() || "{[\"".indexOf(reader.peek()) >= 0 || text.indexOf('=') < 0) {
      return false;
    }
    try {
      JsonNode line = reader.line();
      boolean hasInteger = false;
      for (JsonNode value : line.path("fields")) {
        hasInteger |= value.isIntegralNumber();
      }
      return hasInteger
          || !line.path("tags").isEmpty()
          || line.path("timestamp").asLong() >= SMALLEST_LIKELY_TIME;
    } catch (BadMessageException e) {
      return false;
    }
  }

  /** Moves past blank lines and comments, and returns whether a line follows. */
  private boolean findLine() {
    int start = position;
    while (position < text.length() && (peek() == '#' || " \t\r\n".indexOf(peek()) >= 0)) {
      if (peek() == '#') {
        skipLine();
      } else {
        position++;
      }
    }
    countLines(start);
    return position < text.length();
  }

  private JsonNode line() {
    ObjectNode metric = Json.object().put("name", name("a measurement", MEASUREMENT_ENDS));
    ObjectNode tags = metric.putObject("tags");
    while (take(',')) {
      String key = key("tag", tags);
      // Writers leave an equals sign in a tag's value unescaped, and it can mean nothing else.
      tags.put(key, name("a value for the tag " + Text.quote(key), KEY_ENDS, MEASUREMENT_ENDS));
    }
    skipBlanks();
    ObjectNode fields = metric.putObject("fields");
    do {
      String key = key("field", fields);
      fields.set(key, take('"') ? string() : scalar(key));
    } while (take(','));
    if (skipBlanks() && !atLineEnd()) {
      metric.put("timestamp", timestamp());
      skipBlanks();
    }
    if (!atLineEnd()) {
      throw expected("the end of the line");
    }
    return metric;
  }

  private String key(String kind, ObjectNode earlier) {
    String key = name("the name of a " + kind, KEY_ENDS);
    if (!take('=')) {
      throw expected("= after the " + kind + " " + Text.quote(key));
    }
    if (earlier.has(key)) {
      throw refuse("it has the " + kind + " " + Text.quote(key) + " twice");
    }
    return key;
  }

  private String name(String what, String ends) {
    return name(what, ends, ends);
  }

  private String name(String what, String escapable, String ends) {
    StringBuilder name = new StringBuilder();
    while (!atLineEnd() && ends.indexOf(peek()) < 0) {
      name.append(unescaped(escapable));
    }
    if (name.isEmpty()) {
      throw expected(what);
    }
    return name.toString();
  }

  /** A string may hold line breaks, which Telegraf and InfluxDB's clients write as they are. */
  private JsonNode string() {
    lastString = position;
    StringBuilder string = new StringBuilder();
    while (!take('"')) {
      if (position == text.length()) {
        throw refuse("a string has no closing quote");
      }
      string.append(unescaped("\""));
    }
    return TextNode.valueOf(string.toString());
  }

  /** The next character. A backslash that escapes nothing stands for itself. */
  private char unescaped(String escapable) {
    char next = text.charAt(position++);
    return next == '\\' && (peek() == '\\' || escapable.indexOf(peek()) >= 0)
        ? text.charAt(position++)
        : next;
  }

  private JsonNode scalar(String field) {
    String word = word();
    if (TRUE.contains(word) || FALSE.contains(word)) {
      return BooleanNode.valueOf(TRUE.contains(word));
    }
    String digits = word.substring(0, Math.max(0, word.length() - 1));
    try {
      if (word.endsWith("i") && INTEGER.matcher(digits).matches()) {
        return LongNode.valueOf(Long.parseLong(digits));
      }
      if (word.endsWith("u") && UNSIGNED.matcher(digits).matches()) {
        long bits = Long.parseUnsignedLong(digits);
        return bits >= 0
            ? LongNode.valueOf(bits)
            : BigIntegerNode.valueOf(new BigInteger(Long.toUnsignedString(bits)));
      }
    } catch (NumberFormatException e) {
      throw badValue(field, word, "an integer of 64 bits");
    }
    double number = FLOAT.matcher(word).matches() ? Double.parseDouble(word) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw badValue(field, word, "a finite number, a boolean or a string in double quotes");
    }
    return DoubleNode.valueOf(number);
  }

  private long timestamp() {
    String word = word();
    if (!INTEGER.matcher(word).matches()) {
      throw refuse("its time is " + Text.quote(word) + ", which is not a whole number");
    }
    try {
      return Long.parseLong(word);
    } catch (NumberFormatException e) {
      throw refuse("its time is " + Text.quote(word) + ", which does not fit in 64 bits");
    }
  }

  private String word() {
    int start = position;
    while (!atLineEnd() && ", \t".indexOf(peek()) < 0) {
      position++;
    }
    return text.substring(start, position);
  }

  /** The next character, where the end of the text counts as a line break. */
  private char peek() {
    return position < text.length() ? text.charAt(position) : '\n';
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private boolean atLineEnd() {
    return peek() == '\n' || peek() == '\r';
  }

  private boolean skipBlanks() {
    int start = position;
    while (peek() == ' ' || peek() == '\t') {
      position++;
    }
    return position > start;
  }

  private void skipLine() {
    while (!atLineEnd()) {
      position++;
    }
  }

  private void countLines(int from) {
    for (int i = from; i < position; i++) {
      lineNumber += text.charAt(i) == '\n' ? 1 : 0;
    }
  }

  private BadMessageException badValue(String field, String word, String wanted) {
    return refuse(
        "the field %s is %s, which is not %s"
            .formatted(Text.quote(field), Text.quote(word), wanted));
  }

  private BadMessageException expected(String what) {
    String found = atLineEnd() ? "the line ends" : "it has " + Text.quote(String.valueOf(peek()));
    return refuse(found + " where it needs " + what);
  }

  private BadMessageException refuse(String reason) {
    return new BadMessageException("Line " + lineNumber + " is not line protocol: " + reason + ".");
  }
}
