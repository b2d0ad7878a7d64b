package io.cdfconnect.sink.mapping.input;

import static io.cdfconnect.sink.mapping.input.InputKeys.CSV_COLUMNS;
import static io.cdfconnect.sink.mapping.input.InputKeys.CSV_SEPARATOR;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV (RFC 4180) as an object for each row. Every field is text, and an empty one without
 * quotes is null. Unlike the RFC, it drops the spaces around a field, because a padded tag would
 * otherwise name another series.
 */
final class CsvRows {
  private static final String USUAL_SEPARATORS = ",;\t";

  private static final int MAX_COLUMNS = 100_000;

  /** Excel writes, and obeys, a first line such as {@code sep=;}. */
  private static final Pattern DECLARED_SEPARATOR = Pattern.compile("sep=(.)\\R");

  /** A number, a date or a time. */
  private static final Pattern DATA = Pattern.compile("[-+]?\\d[-+\\d.,:/ TZeE]*");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private static final CsvFactory FACTORY =
      CsvFactory.builder()
          .enable(CsvParser.Feature.EMPTY_UNQUOTED_STRING_AS_NULL)
          .enable(CsvParser.Feature.TRIM_SPACES)
          .build();

  private final List<String> columns;
  private final @Nullable Character separator;

  CsvRows(AbstractConfig config) {
    columns = InputKeys.columns(config);
    separator = separator(config.getString(CSV_SEPARATOR));
  }

  /** Reads the value of {@code cdf.csv.separator}. Connect trims it, so a tab has to be spelled. */
  static @Nullable Character separator(@Nullable String given) {
    if (given == null || given.isEmpty()) {
      return null;
    }
    if (given.equalsIgnoreCase("tab") || given.equals("\\t")) {
      return '\t';
    }
    if (given.length() > 1 || given.equals("\"")) {
      throw new IllegalArgumentException("expected one character other than a quote, or tab");
    }
    return given.charAt(0);
  }

  void read(String message, Parts out) {
    Matcher declared = DECLARED_SEPARATOR.matcher(message);
    boolean declares = declared.lookingAt();
    String text = declares ? message.substring(declared.end()) : message;
    char between = declares ? declared.group(1).charAt(0) : separatorOf(text);
    try (CsvParser parser = FACTORY.createParser(text)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(between));
      readRows(parser, out);
    } catch (IOException e) {
      String problem =
          e instanceof JsonProcessingException csv ? csv.getOriginalMessage() : e.getMessage();
      out.addBad(
          new BadMessageException(
              "Malformed CSV: %s. The rest of the message was not read. Correct the producer, or %s."
                  .formatted(problem, CSV_SEPARATOR)));
    }
  }

  private void readRows(CsvParser parser, Parts out) throws IOException {
    ArrayNode first = nextRow(parser);
    if (first == null) {
      throw new BadMessageException("The message is empty; expected CSV.");
    }
    List<String> names = columns.isEmpty() ? header(first) : columns;
    ArrayNode row = columns.isEmpty() || isHeader(first) ? nextRow(parser) : first;
    if (row == null && columns.isEmpty()) {
      throw new BadMessageException(
          "The message has one line, which was taken for the header, and no rows. If messages have"
              + " no header, set "
              + CSV_COLUMNS
              + ".");
    }
    for (; row != null; row = nextRow(parser)) {
      add(names, row, out);
    }
  }

  /** Returns the next row that is not blank, or null at the end. */
  private static @Nullable ArrayNode nextRow(CsvParser parser) throws IOException {
    while (parser.nextToken() == JsonToken.START_ARRAY) {
      ArrayNode row = Json.array();
      for (JsonToken token = parser.nextToken();
          token != JsonToken.END_ARRAY;
          token = parser.nextToken()) {
        row.add(token == JsonToken.VALUE_NULL ? null : parser.getText());
        if (row.size() > MAX_COLUMNS) {
          throw new JsonParseException(parser, "A row has over " + MAX_COLUMNS + " fields");
        }
      }
      if (row.valueStream().anyMatch(field -> !field.asText("").isBlank())) {
        return row;
      }
    }
    return null;
  }

  private static void add(List<String> names, ArrayNode row, Parts out) {
    ObjectNode object = Json.object();
    boolean fits = row.size() >= names.size() - (names.get(names.size() - 1).isEmpty() ? 1 : 0);
    for (int i = 0; i < row.size(); i++) {
      if (i < names.size() && !names.get(i).isEmpty()) {
        object.set(names.get(i), row.get(i));
      } else {
        // Some exports end each line with a separator.
        fits &= row.get(i).isNull();
      }
    }
    if (fits) {
      out.add(object);
    } else {
      out.addBad(
          new BadMessageException(
              "The row that begins with %s has %d fields; expected one for each of the columns %s. Put quotes around a field that holds the separator, or correct %s or %s."
                  .formatted(
                      Excerpt.of(row.get(0)),
                      row.size(),
                      Text.shorten(String.join(", ", names), 200),
                      CSV_SEPARATOR,
                      CSV_COLUMNS)));
    }
  }

  /** A row of data that was taken for the header would be lost, so a doubtful one is refused. */
  private static List<String> header(ArrayNode row) {
    List<String> names = names(row);
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      boolean isData = DATA.matcher(name).matches();
      if (isData || (!name.isEmpty() && !seen.add(name))) {
        throw new BadMessageException(
            "The first line has %s %s; expected a header with a name for each column. Send one, or set %s."
                .formatted(Excerpt.of(name), isData ? "as a field" : "twice", CSV_COLUMNS));
      }
    }
    return names;
  }

  /** Whether a row repeats {@code cdf.csv.columns}. In another order it would misplace values. */
  private boolean isHeader(ArrayNode row) {
    List<String> given =
        names(row).stream().filter(name -> !name.isEmpty()).map(Fields::fold).toList();
    List<String> expected = columns.stream().map(Fields::fold).toList();
    if (!given.equals(expected) && Set.copyOf(given).equals(Set.copyOf(expected))) {
      throw new BadMessageException(
          "The message has a header whose columns are in another order than in %s. Unset that key."
              .formatted(CSV_COLUMNS));
    }
    return given.equals(expected);
  }

  private static List<String> names(ArrayNode row) {
    return row.valueStream().map(name -> name.asText("").strip()).toList();
  }

  private char separatorOf(String text) {
    if (separator != null) {
      return separator;
    }
    String line = text.lines().filter(each -> !each.isBlank()).findFirst().orElse("");
    String unquoted = QUOTED.matcher(line).replaceAll("");
    int[] found = USUAL_SEPARATORS.chars().filter(c -> unquoted.indexOf(c) >= 0).toArray();
    if (found.length > 1) {
      throw new BadMessageException(
          "The first line, %s, holds more than one of comma, semicolon and tab. Set %s to the one that separates the fields."
              .formatted(Excerpt.of(line), CSV_SEPARATOR));
    }
    return found.length == 0 ? ',' : (char) found[0];
  }
}
