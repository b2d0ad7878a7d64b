package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;

/** Reads and writes JSON, refusing repeated keys and trailing text. */
public final class Json {
  private static final ObjectMapper PLAIN = strict().build();
  private static final ObjectMapper EXACT =
      strict()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  /** Writes a document without building its tree. */
  public interface Streamed {
    void writeTo(JsonGenerator out) throws IOException;
  }

  private Json() {}

  private static JsonMapper.Builder strict() {
    return JsonMapper.builder()
        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  /** Parses, keeping every digit of a fraction. */
  public static JsonNode parse(byte[] json) {
    return read(EXACT, json);
  }

  /** Parses fractions as doubles, which unlike decimals have a negative zero. */
  public static JsonNode parseWithDoubles(byte[] json) {
    return read(PLAIN, json);
  }

  private static JsonNode read(ObjectMapper mapper, byte[] json) {
    try {
      return mapper.readTree(json);
    } catch (JsonProcessingException e) {
      throw badRequest("Invalid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw badRequest("Invalid JSON: " + e.getMessage());
    }
  }

  public static byte[] bytes(JsonNode json) {
    return write(out -> PLAIN.writeTree(out, json));
  }

  public static byte[] write(Streamed document) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try (JsonGenerator out = PLAIN.createGenerator(bytes)) {
      document.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static JsonNode tree(Object value) {
    return PLAIN.valueToTree(value);
  }

  public static ObjectNode newObject() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static ArrayNode newArray() {
    return JsonNodeFactory.instance.arrayNode();
  }

  /** Wraps items in CDF's usual envelope. */
  public static ObjectNode envelope(Collection<? extends JsonNode> items) {
    ObjectNode envelope = newObject();
    items.forEach(envelope.putArray("items")::add);
    return envelope;
  }

  /** The elements of an array; none when it is absent. */
  public static List<JsonNode> elements(JsonNode array) {
    return array.valueStream().toList();
  }

  /** A new object with those of the named fields that the source has. */
  public static ObjectNode pick(JsonNode source, String... names) {
    ObjectNode picked = newObject();
    for (String name : names) {
      if (source.has(name)) {
        picked.set(name, source.get(name));
      }
    }
    return picked;
  }

  /** The length of the text in UTF-8, in which CDF states many limits. */
  public static int utf8Length(String text) {
    return text.getBytes(UTF_8).length;
  }
}
