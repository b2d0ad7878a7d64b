package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;

/** Opaque cursors. Each is bound to a scope, and refused in any other. */
public final class Cursors {
  private Cursors() {}

  public static String encode(String scope, long... position) {
    StringBuilder text = new StringBuilder().append(scope.hashCode());
    for (long part : position) {
      text.append(':').append(part);
    }
    // With padding and slashes, so that a client that forgets to escape one in a URL finds out.
    return Base64.getEncoder().encodeToString(text.append(":???~~~").toString().getBytes(UTF_8));
  }

  public static long[] decode(String scope, String cursor, int length) {
    try {
      String[] parts = new String(Base64.getDecoder().decode(cursor), UTF_8).split(":", -1);
      if (parts.length == length + 2 && Integer.parseInt(parts[0]) == scope.hashCode()) {
        return Arrays.stream(parts, 1, length + 1).mapToLong(Long::parseLong).toArray();
      }
    } catch (IllegalArgumentException e) {
      // Not a cursor at all, which gets the same answer as a cursor from elsewhere.
    }
    throw badRequest("Invalid cursor provided.");
  }
}
