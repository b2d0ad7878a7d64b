package io.cdfconnect.common.api.raw;

import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.text.Text;

/** A table in CDF RAW. */
public record RawTable(String database, String name) {
  public static final int MAX_DATABASE = 32;
  public static final int MAX_NAME = 64;

  /** Throws an IllegalArgumentException that says why this cannot name a database. */
  public static void checkDatabase(String database) {
    check(database, "database", MAX_DATABASE);
  }

  /** Throws an IllegalArgumentException that says why this cannot name a table. */
  public static void checkName(String name) {
    check(name, "table", MAX_NAME);
  }

  private static void check(String text, String kind, int maxLength) {
    if (text.codePointCount(0, text.length()) > maxLength) {
      throw new IllegalArgumentException(
          "a RAW %s name has at most %d characters".formatted(kind, maxLength));
    }
    CdfRequest.requireSegment(text);
  }

  @Override
  public String toString() {
    return "table " + Text.quote(name) + " of RAW database " + Text.quote(database);
  }
}
