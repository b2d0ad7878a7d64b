package io.cdfconnect.emulator.resources;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One version of a resource or row. It is kept encoded: small in memory, and quick to send. */
public final class Resource {
  private final long id;
  private final long updated;
  private final byte[] encoded;

  public Resource(long id, long updated, byte[] encoded) {
    this.id = id;
    this.updated = updated;
    this.encoded = encoded;
  }

  public long id() {
    return id;
  }

  public long updated() {
    return updated;
  }

  public byte[] encoded() {
    return encoded;
  }

  /** A fresh copy of its fields. */
  public ObjectNode fields() {
    return (ObjectNode) Json.parse(encoded);
  }

  /** Matches the resources that a caller's capability covers. */
  static Predicate<Resource> within(Access access, String capability) {
    return access.coversAll(capability)
        ? any -> true
        : resource -> access.covers(capability, resource.fields());
  }

  public static Reply reply(int status, List<Resource> resources, @Nullable String nextCursor) {
    return Reply.page(status, resources.stream().map(Resource::encoded).toList(), nextCursor);
  }
}
