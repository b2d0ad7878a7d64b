package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.MessageHeap;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Parses the JSON of one message into Jackson's tree. Unlike Jackson's own tree reader, it keeps
 * the spelling of numbers and refuses a message whose tree would fill the heap.
 */
public final class JsonReader {
  public static final int MAX_DEPTH = 100;

  /** Up to this length, a fraction without an exponent is written back as it was read. */
  private static final int PLAIN_LENGTH = 24;

  // About what a node takes on the heap, and what its place in an object adds.
  private static final int CONTAINER_BYTES = 96;
  private static final int SCALAR_BYTES = 56;
  private static final int FIELD_BYTES = 44;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          // Python's json module writes NaN and Infinity bare.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private long treeBytes;

  /** Returns the documents in UTF-8 bytes. */
  public List<JsonNode> read(byte[] utf8) {
    try (JsonParser parser = FACTORY.createParser(utf8)) {
      return documents(parser);
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  /** Returns the documents in text. */
  public List<JsonNode> read(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      return documents(parser);
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  /** Whether the value is text that begins as a JSON object or array does. */
  public static boolean isJsonText(JsonNode value) {
    String text = value.isTextual() ? value.textValue().stripLeading() : "";
    return !text.isEmpty() && opensJson(text.charAt(0));
  }

  public static boolean opensJson(int first) {
    return first == '{' || first == '[';
  }

  public static BadMessageException tooDeep() {
    return new BadMessageException(
        "The message is nested more than " + MAX_DEPTH + " levels deep. Send a flatter one.");
  }

  private List<JsonNode> documents(JsonParser parser) throws IOException {
    List<JsonNode> documents = new ArrayList<>(1);
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (!documents.isEmpty() && !token.isStructStart()) {
        throw new JsonParseException(parser, "Unexpected text after the document");
      }
      documents.add(value(parser, token, 1));
    }
    return documents;
  }

  private JsonNode value(JsonParser parser, JsonToken token, int depth) throws IOException {
    if (depth > MAX_DEPTH && token.isStructStart()) {
      throw tooDeep();
    }
    treeBytes += token.isStructStart() ? CONTAINER_BYTES : SCALAR_BYTES;
    if (treeBytes > MessageHeap.LIMIT) {
      throw MessageHeap.exceeded();
    }
    return switch (token) {
      case START_OBJECT -> object(parser, depth);
      case START_ARRAY -> array(parser, depth);
      case VALUE_STRING -> TextNode.valueOf(parser.getText());
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? DecimalNode.valueOf(parser.getDecimalValue())
              : LongNode.valueOf(parser.getLongValue());
      case VALUE_NUMBER_FLOAT -> fraction(parser);
      case VALUE_TRUE, VALUE_FALSE -> BooleanNode.valueOf(token == JsonToken.VALUE_TRUE);
      case VALUE_NULL -> NullNode.getInstance();
      default -> throw new JsonParseException(parser, "Unexpected " + token);
    };
  }

  private static JsonNode fraction(JsonParser parser) throws IOException {
    if (parser.isNaN()) {
      return DoubleNode.valueOf(parser.getDoubleValue());
    }
    char[] text = parser.getTextCharacters();
    int start = parser.getTextOffset();
    int length = parser.getTextLength();
    boolean plain = length <= PLAIN_LENGTH;
    for (int i = start; plain && i < start + length; i++) {
      plain = text[i] <= '9';
    }
    try {
      BigDecimal number = plain ? new BigDecimal(text, start, length) : null;
      return number != null && (number.signum() != 0 || text[start] != '-')
          ? DecimalNode.valueOf(number)
          : new SpelledNumberNode(parser.getText());
    } catch (NumberFormatException e) {
      throw new JsonParseException(parser, "The exponent of a number is too large", e);
    }
  }

  private JsonNode array(JsonParser parser, int depth) throws IOException {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      array.add(value(parser, token, depth + 1));
    }
    return array;
  }

  private JsonNode object(JsonParser parser, int depth) throws IOException {
    ObjectNode object = new ObjectNode(JsonNodeFactory.instance, new LinkedHashMap<>(8));
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      treeBytes += FIELD_BYTES;
      if (object.replace(name, value(parser, parser.nextToken(), depth + 1)) != null) {
        throw new BadMessageException(
            "Field " + Text.quote(name) + " appears twice in one JSON object. Send it once.");
      }
    }
    return object;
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
    return new BadMessageException(
        "Malformed JSON" + place + ": " + problem + ". Correct the producer.");
  }
}
