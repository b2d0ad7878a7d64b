package io.cdfconnect.common.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import java.nio.ByteBuffer;
import java.util.List;

/** Joins items that were each encoded once, to be sized, into a request without parsing them. */
public final class EncodedItems {
  private EncodedItems() {}

  /** {@code {"items":[...]}}. */
  public static byte[] body(List<byte[]> items) {
    return body(Json.object(), items);
  }

  /** The fields of {@code options}, then {@code items}. */
  public static byte[] body(ObjectNode options, List<byte[]> items) {
    ObjectNode empty = options.deepCopy();
    empty.putArray("items");
    byte[] frame = Json.bytes(empty);
    byte[] end = "]}".getBytes(UTF_8);
    int commas = Math.max(0, items.size() - 1);
    ByteBuffer body =
        ByteBuffer.allocate(frame.length + commas + items.stream().mapToInt(i -> i.length).sum());
    body.put(frame, 0, frame.length - end.length);
    for (int i = 0; i < items.size(); i++) {
      if (i > 0) {
        body.put((byte) ',');
      }
      body.put(items.get(i));
    }
    return body.put(end).array();
  }
}
