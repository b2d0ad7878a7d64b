package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.CdfReply;

/**
 * One page of changed instances or records from a sync endpoint.
 *
 * @param items an array
 * @param more for records, whether CDF has more; for instances, whether the page is full
 * @param bytes the size of the reply
 */
public record SyncPage(JsonNode items, String nextCursor, boolean more, int bytes) {

  /** Throws the IllegalArgumentException that has the client repeat an unreadable reply's call. */
  static SyncPage of(CdfReply reply, JsonNode items, JsonNode cursor, boolean more) {
    if (!items.isArray() || !cursor.isTextual() || cursor.asText().isEmpty()) {
      throw new IllegalArgumentException("a sync reply needs a list of items and a cursor");
    }
    return new SyncPage(items, cursor.asText(), more, reply.body().length);
  }
}
