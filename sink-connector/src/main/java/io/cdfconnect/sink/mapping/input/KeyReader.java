package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.spi.BadMessageException;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Reads a message's key and headers, which are text unless the converter has parsed them. */
final class KeyReader {
  private static final MappingLog LOG = new MappingLog(KeyReader.class);

  /** It has no fields and converts to nothing, so it is refused only where the key is needed. */
  static final JsonNode BINARY_KEY =
      new POJONode("binary data or text in another encoding, which key.converter did not decode");

  private final TextDecoder decoder;
  private boolean warnedOfQuotes;

  KeyReader(TextDecoder decoder) {
    this.decoder = decoder;
  }

  /** A key is an object when it is one or is JSON text for one. Other text stays as it is. */
  JsonNode key(SinkRecord record) {
    JsonNode key = decodedKey(ConnectData.read(record.keySchema(), record.key()));
    if (!warnedOfQuotes
        && key.isTextual()
        && key.textValue().startsWith("\"")
        && key.textValue().endsWith("\"")) {
      warnedOfQuotes = true;
      LOG.warn(
          "The message key {} begins and ends with a quote, and is used with the quotes. If the"
              + " producer writes its keys as JSON, set key.converter to"
              + " org.apache.kafka.connect.json.JsonConverter, with"
              + " key.converter.schemas.enable=false.",
          Text.shorten(key.textValue(), 80));
    }
    return key.isObject() ? decodedKey(SchemaWrapper.unwrap(key)) : key;
  }

  /** Throws a {@link BadMessageException} that names the header if it is not text. */
  JsonNode header(Header header) {
    JsonNode value = ConnectData.read(header.schema(), header.value());
    if (!value.isTextual() && !value.isBinary()) {
      return value;
    }
    String text = text(value);
    if (text == null || !TextDecoder.isPrintable(text)) {
      throw new BadMessageException(
          "Header %s holds bytes that are not text; expected UTF-8. Correct the producer, or set header.converter to a converter that decodes them."
              .formatted(Excerpt.of(header.key())));
    }
    return TextNode.valueOf(text);
  }

  private JsonNode decodedKey(JsonNode key) {
    if (!key.isTextual() && !key.isBinary()) {
      return key;
    }
    String text = text(key);
    if (text == null) {
      return BINARY_KEY;
    }
    return text.startsWith("{") ? JsonDocuments.parsedOrText(text) : TextNode.valueOf(text);
  }

  /** Returns null for bytes that are not text, also if a converter has replaced them. */
  private @Nullable String text(JsonNode value) {
    if (value instanceof BinaryNode binary) {
      return decoder.decodeName(binary.binaryValue());
    }
    String text = value.textValue();
    return text.indexOf(TextDecoder.REPLACEMENT) < 0 ? TextDecoder.withoutBom(text) : null;
  }
}
