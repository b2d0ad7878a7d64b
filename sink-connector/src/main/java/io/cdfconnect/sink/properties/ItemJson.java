package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.cdfconnect.common.model.InstanceId;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Encodes the items of a request, each once and with no tree in between. For one thread. */
public final class ItemJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(JsonWriteFeature.COMBINE_UNICODE_SURROGATES_IN_UTF8)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  /** Writes what an item holds besides its id. */
  @FunctionalInterface
  public interface Rest {
    void write(JsonGenerator json) throws IOException;
  }

  private final ByteArrayBuilder buffer = new ByteArrayBuilder(4096);

  public byte[] encode(InstanceId id, Rest rest) {
    buffer.reset();
    try (JsonGenerator json = FACTORY.createGenerator(buffer)) {
      json.writeStartObject();
      NodeIds.writeFields(json, id);
      rest.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer.toByteArray();
  }
}
