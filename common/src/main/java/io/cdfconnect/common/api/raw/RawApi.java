package io.cdfconnect.common.api.raw;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.EncodedItems;
import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.CdfReply;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes the rows of one RAW table. */
public record RawApi(CdfClient client, RawTable table) {
  public static final int MAX_ROWS = 10_000;

  /** CDF documents no limit on deletes. This is what its own SDK sends. */
  public static final int MAX_DELETES = 1000;

  /** One login may have 48 requests under way, but a few reach RAW's limits on bytes. */
  public static final Budget BUDGET = new Budget("raw", 4);

  public static final Capability READ = Capability.read("rawAcl");
  public static final Capability WRITE = Capability.write("rawAcl");

  private static final Pattern NO_TABLE =
      Pattern.compile("(?is)\\b(tables?|databases?|dbs?)\\b.*\\bnot (found|exist)");

  /** Inserts or replaces encoded {@code {key, columns}} rows, creating the table if need be. */
  public void insert(List<byte[]> rows) {
    client.send(write("rows", rows).query("ensureParent", true));
  }

  /** Deletes by encoded {@code {key}} items. A table that does not exist has none to delete. */
  public void delete(List<byte[]> keys) {
    try {
      client.send(write("rows/delete", keys).exposing(RawApi::isNoTable));
    } catch (RefusedException e) {
      if (!isNoTable(e.error())) {
        throw e;
      }
    }
  }

  /**
   * Reads a page, in no order. A 408 comes as a {@link RefusedException}, for the caller to ask for
   * less.
   */
  public ListPage<RawRow> rows(TimeWindow window, @Nullable String cursor, int limit) {
    CdfRequest request = read("rows", window).query("limit", limit);
    if (cursor != null) {
      request.query("cursor", cursor);
    }
    return call(
        request.exposing(error -> isNoTable(error) || error.status() == 408),
        reply -> RawRow.readPage(reply.body()));
  }

  /**
   * Reads a page of all rows, in no order. A table that does not exist has none.
   *
   * @param columns the names to read, with commas between them, or empty for all
   */
  public ListPage<RawRow> rowsIfAny(String columns, @Nullable String cursor, int limit) {
    CdfRequest request = read("rows").query("limit", limit);
    if (!columns.isEmpty()) {
      request.query("columns", columns);
    }
    if (cursor != null) {
      request.query("cursor", cursor);
    }
    try {
      return client.call(request, reply -> RawRow.readPage(reply.body()));
    } catch (RefusedException e) {
      if (isNoTable(e.error())) {
        return new ListPage<>(List.of(), null, 0);
      }
      throw e;
    }
  }

  /** The columns of one row, or null if there is no such row or table. */
  public @Nullable JsonNode columnsIfAny(String key) {
    Predicate<CdfError> missing = error -> error.status() == 404 || isNoTable(error);
    CdfRequest request =
        CdfRequest.get("/raw/dbs/{}/tables/{}/rows/{}", table.database(), table.name(), key)
            .within(BUDGET)
            .needing(READ)
            .exposing(missing);
    try {
      return client.call(request, reply -> reply.json().required("columns"));
    } catch (RefusedException e) {
      if (missing.test(e.error())) {
        return null;
      }
      throw e;
    }
  }

  /** Cursors that between them cover a window once, for reading it in parallel. */
  public List<String> cursors(TimeWindow window, int count) {
    JsonNode items =
        call(
            read("cursors", window).query("numberOfCursors", count),
            reply -> reply.json().required("items"));
    List<String> cursors = new ArrayList<>();
    items.forEach(cursor -> cursors.add(cursor.asText()));
    return cursors;
  }

  /** Makes the cheapest call that tries the table and the access, and returns CDF's time. */
  public long probe() {
    // A lone comma asks for no columns. A window would make CDF search the whole table.
    return call(
        read("rows").query("limit", 1).query("columns", ","),
        reply -> {
          reply.json().required("items");
          return reply.time();
        });
  }

  private <T> T call(CdfRequest request, CdfReply.Reader<T> reader) {
    try {
      return client.call(request, reader);
    } catch (RefusedException e) {
      if (isNoTable(e.error())) {
        throw new FatalException(
            "Project %s has no %s. Create it, or correct cdf.raw.database or cdf.raw.tables. CDF said: %s"
                .formatted(client.project(), table, e.error()));
      }
      throw e;
    }
  }

  private CdfRequest read(String path, TimeWindow window) {
    CdfRequest request = read(path).query("maxLastUpdatedTime", window.until());
    // Unlike in the other lists, the lower bound is exclusive.
    return window.after() < 0 ? request : request.query("minLastUpdatedTime", window.after());
  }

  private CdfRequest read(String path) {
    return CdfRequest.get("/raw/dbs/{}/tables/{}/" + path, table.database(), table.name())
        .within(BUDGET)
        .needing(READ)
        .exposing(RawApi::isNoTable);
  }

  private CdfRequest write(String path, List<byte[]> items) {
    return CdfRequest.post("/raw/dbs/{}/tables/{}/" + path, table.database(), table.name())
        .json(EncodedItems.body(items))
        .within(BUDGET)
        .needing(WRITE);
  }

  /** Only CDF's own words count: a gateway's 404 also repeats the path. */
  public static boolean isNoTable(CdfError error) {
    return (error.status() == 404 || error.status() == 400)
        && NO_TABLE.matcher(error.details().path("message").asText()).find();
  }
}
