package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses JSON in one pass into maps, lists and scalars, keeping every digit. */
final class JsonReader {
  static final int MAX_DEPTH = 100;

  /** Above this many fields a hash table finds a name sooner than a scan does. */
  static final int SMALL_OBJECT = 16;

  private static final int DIGITS_THAT_FIT_A_LONG = 18;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          // Python's json module writes NaN and Infinity bare.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final JsonParser parser;

  // The fields of all objects that are still open, innermost last.
  private String[] names = new String[8];
  private @Nullable Object[] values = new Object[8];
  private int open;

  private String[] previousNames = {};

  private JsonReader(JsonParser parser) {
    this.parser = parser;
  }

  /** The documents in UTF-8 bytes. */
  static List<@Nullable Object> read(byte[] utf8) {
    try (JsonParser parser = FACTORY.createParser(utf8)) {
      return new JsonReader(parser).documents();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  static List<@Nullable Object> read(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      return new JsonReader(parser).documents();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  static BadMessageException tooDeep() {
    return new BadMessageException(
        "The message is nested more than " + MAX_DEPTH + " levels deep. Send a flatter one.");
  }

  private List<@Nullable Object> documents() throws IOException {
    List<@Nullable Object> documents = new ArrayList<>(1);
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (!documents.isEmpty() && !token.isStructStart()) {
        throw new JsonParseException(parser, "Unexpected text after the document");
      }
      documents.add(value(token, 1));
    }
    return documents;
  }

  private @Nullable Object value(JsonToken token, int depth) throws IOException {
    if (depth > MAX_DEPTH && token.isStructStart()) {
      throw tooDeep();
    }
    return switch (token) {
      case START_OBJECT -> object(depth);
      case START_ARRAY -> array(depth);
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT -> integer();
      case VALUE_NUMBER_FLOAT -> fraction();
      case VALUE_TRUE -> true;
      case VALUE_FALSE -> false;
      case VALUE_NULL -> null;
      default -> throw new JsonParseException(parser, "Unexpected " + token);
    };
  }

  private Object integer() throws IOException {
    if (parser.getTextLength() > DIGITS_THAT_FIT_A_LONG
        && parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
      return new JsonNumber(parser.getText());
    }
    return parser.getLongValue();
  }

  private Object fraction() throws IOException {
    Number usual =
        ShortDecimal.read(
            parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
    if (usual != null) {
      return usual;
    }
    String text = parser.getText();
    boolean finite = text.charAt(text.length() - 1) <= '9';
    if (finite) {
      return new JsonNumber(text);
    }
    return parser.getDoubleValue();
  }

  private List<?> array(int depth) throws IOException {
    List<@Nullable Object> elements = new ArrayList<>();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      elements.add(value(token, depth + 1));
    }
    return elements;
  }

  private Object object(int depth) throws IOException {
    int first = open;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      Object value = value(parser.nextToken(), depth + 1);
      if (open == names.length) {
        names = Arrays.copyOf(names, open * 2);
        values = Arrays.copyOf(values, open * 2);
      }
      names[open] = name;
      values[open++] = value;
    }
    int end = open;
    open = first;
    return end - first > SMALL_OBJECT ? largeObject(first, end) : smallObject(first, end);
  }

  private JsonObject smallObject(int first, int end) {
    if (!Arrays.equals(names, first, end, previousNames, 0, previousNames.length)) {
      for (int i = first; i < end; i++) {
        for (int j = first; j < i; j++) {
          if (names[i].equals(names[j])) {
            throw repeated(names[i]);
          }
        }
      }
      previousNames = Arrays.copyOfRange(names, first, end);
    }
    return new JsonObject(previousNames, Arrays.copyOfRange(values, first, end));
  }

  private Map<String, @Nullable Object> largeObject(int first, int end) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = first; i < end; i++) {
      object.put(names[i], values[i]);
      if (object.size() <= i - first) {
        throw repeated(names[i]);
      }
    }
    return object;
  }

  private static BadMessageException repeated(String name) {
    return new BadMessageException(
        "Field " + Excerpt.of(name) + " appears twice in one JSON object. Send it once.");
  }

  private static BadMessageException malformed(IOException e) {
    String problem = String.valueOf(e.getMessage());
    String place = "";
    if (e instanceof JsonProcessingException json) {
      // What follows the first clause names Jackson's settings, which the user cannot change.
      problem =
          json.getOriginalMessage().split(" \\((start marker|for \\w+ starting)|: enable ", -1)[0];
      JsonLocation at = json.getLocation();
      place = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
    }
    String cure = problem.contains("UTF-8") ? Payloads.ENCODING_CURE : "Correct the producer.";
    return new BadMessageException("Malformed JSON" + place + ": " + problem + ". " + cure);
  }
}
