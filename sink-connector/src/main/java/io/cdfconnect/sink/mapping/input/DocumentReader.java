package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.JsonReader;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.formats.LineProtocol;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * The first stages of reading a message: it unpacks gzip, decodes text, and parses that into
 * documents as {@code cdf.input.format} says.
 */
public final class DocumentReader {
  private final InputFormat format;
  private final TextDecoder decoder;
  private final KeyReader keys;
  private final CsvRows csv;
  private final @Nullable BinaryDecoder binaryDecoder;

  /** Reads the keys of {@link InputKeys}. A format that is not text needs its decoder. */
  public DocumentReader(AbstractConfig config, @Nullable BinaryDecoder binaryDecoder) {
    this.binaryDecoder = binaryDecoder;
    format = InputFormat.of(config);
    decoder = new TextDecoder(config);
    keys = new KeyReader(decoder);
    csv = new CsvRows(config);
  }

  public Message open(SinkRecord record) {
    return new Message(record, keys);
  }

  /**
   * Hands the message's documents to the receiver. A tombstone is a whole document that is null.
   *
   * @return whether there were any, which a message of comments alone does not have
   */
  public boolean read(Message message, Parts.Receiver receiver) {
    SinkRecord record = message.record();
    JsonNode value = ConnectData.read(record.valueSchema(), record.value());
    if (binaryDecoder != null && !value.isNull()) {
      Parts items = new Parts(receiver);
      boolean counted = binaryDecoder.read(message, () -> bytes(value), items);
      return items.end() || counted;
    }
    Parts parts = new Parts(new Unwrapping(message, receiver));
    parse(message, value, parts);
    return parts.end();
  }

  private byte[] bytes(JsonNode value) {
    if (value instanceof BinaryNode binary) {
      return Gzip.unpack(binary.binaryValue());
    }
    throw new BadMessageException(
        "The converter gave %s; expected bytes, since %s is %s. Set value.converter to ByteArrayConverter."
            .formatted(value.isTextual() ? "text" : Excerpt.of(value), InputKeys.FORMAT, format));
  }

  private void parse(Message message, JsonNode value, Parts out) {
    if (value instanceof BinaryNode binary) {
      byte[] bytes = Gzip.unpack(binary.binaryValue());
      message.addBytes(bytes.length);
      if (readsLines() || !parseUtf8Json(bytes, out)) {
        parseText(decoder.decode(bytes), out);
      }
    } else if (value.isTextual()) {
      message.addBytes(value.textValue().length());
      parseText(decoder.check(value.textValue()), out);
    } else if (readsLines() && !value.isNull() && !isWrappedText(value)) {
      throw new BadMessageException(
          "The converter gave %s; expected text or bytes, since %s is %s. Set value.converter to ByteArrayConverter or StringConverter."
              .formatted(Excerpt.of(value), InputKeys.FORMAT, format));
    } else {
      out.add(value);
    }
  }

  /** Parses JSON straight from its bytes. It leaves any fault to be explained from the text. */
  private boolean parseUtf8Json(byte[] bytes, Parts out) {
    // A NUL in second place would make Jackson guess at UTF-16.
    if (!decoder.isUtf8() || bytes.length < 2 || !JsonReader.opensJson(bytes[0]) || bytes[1] == 0) {
      return false;
    }
    List<JsonNode> documents;
    try {
      documents = new JsonReader().read(bytes);
    } catch (BadMessageException e) {
      return false;
    }
    documents.forEach(out::add);
    return true;
  }

  private void parseText(String text, Parts out) {
    if (!readsLines()) {
      JsonDocuments.read(text, out);
      return;
    }
    JsonNode wrapper = text.startsWith("{") ? JsonDocuments.parsedOrText(text) : Fields.ABSENT;
    if (isWrappedText(wrapper)) {
      out.add(wrapper);
    } else if (format == InputFormat.CSV) {
      csv.read(text, out);
    } else {
      LineProtocol.read(text, out::add, out::addBad);
    }
  }

  private boolean readsLines() {
    return format == InputFormat.CSV || format == InputFormat.LINE_PROTOCOL;
  }

  private static boolean isWrappedText(JsonNode value) {
    JsonNode payload = SchemaWrapper.unwrap(value);
    return value.isObject() && (payload.isTextual() || payload.isBinary());
  }

  /** Opens {@link SchemaWrapper}s, so that a payload reads as it would through JsonConverter. */
  private final class Unwrapping implements Parts.Receiver {
    private final Message message;
    private final Parts.Receiver next;

    Unwrapping(Message message, Parts.Receiver next) {
      this.message = message;
      this.next = next;
    }

    @Override
    public void whole(JsonNode document) {
      JsonNode payload = message.unwrap(document);
      boolean encoded =
          payload.isBinary()
              || JsonReader.isJsonText(payload)
              || (payload.isTextual() && readsLines());
      if (document.isObject() && encoded) {
        Parts inner = new Parts(next);
        parse(message, payload, inner);
        inner.end();
      } else {
        next.whole(payload);
      }
    }

    @Override
    public void part(JsonNode document) {
      JsonNode payload;
      try {
        payload = message.unwrap(document);
        if (payload instanceof BinaryNode binary) {
          payload = TextNode.valueOf(decoder.decode(binary.binaryValue()).strip());
        }
        if (JsonReader.isJsonText(payload)) {
          payload = Convert.parsed(payload, new Origin("payload", null));
        }
      } catch (BadMessageException e) {
        next.badPart(e);
        return;
      }
      next.part(payload);
    }

    @Override
    public void badPart(BadMessageException fault) {
      next.badPart(fault);
    }
  }
}
