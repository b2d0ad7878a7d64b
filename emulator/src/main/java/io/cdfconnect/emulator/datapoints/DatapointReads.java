package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.api.TimeAgo;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.Ref;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Reads raw datapoints. Aggregates and unit conversion are not emulated. */
public final class DatapointReads {
  private static final String READ = "timeSeriesAcl:READ";
  private static final int MAX_POINTS = 100_000;
  private static final Rule TIME =
      either(JsonNode::isTextual, Rules.ANY_TEXT, integer(Points.MIN_TIME, Points.MAX_TIME + 1));
  private static final ObjectRule RANGE =
      object()
          .optional("start", TIME)
          .optional("end", TIME)
          .optional("limit", integer(0, MAX_POINTS))
          .optional("includeOutsidePoints", bool().and(on -> !on.asBoolean(), "is not emulated"));

  // The status options are fields of an item only: at the top they are unexpected.
  private static final Rule LIST =
      RANGE
          .required(
              "items",
              array(
                  Ref.rule(
                      StatusOptions.addTo(RANGE).optional("cursor", Rules.nullable(Rules.ANY_TEXT)),
                      true),
                  1,
                  100))
          .optional("ignoreUnknownIds", bool());
  private static final Rule LATEST =
      items(Ref.rule(StatusOptions.addTo(object().optional("before", TIME)), true), 100)
          .optional("ignoreUnknownIds", bool());

  private final ProjectContext context;
  private final SeriesStore store;

  public DatapointReads(ProjectContext context, SeriesStore store) {
    this.context = context;
    this.store = store;
  }

  public void register(Routes routes) {
    routes.post("/timeseries/data/list", this::list).needs(Access.orInstances(READ));
    routes.post("/timeseries/data/latest", this::latest).needs(Access.orInstances(READ));
  }

  private Reply list(Request request) {
    JsonNode body = request.json(LIST);
    int defaultLimit = body.path("limit").asInt(100);
    if (body.path("items")
            .valueStream()
            .mapToInt(item -> item.path("limit").asInt(defaultLimit))
            .sum()
        > MAX_POINTS) {
      throw badRequest("The sum of limits may be at most " + MAX_POINTS);
    }
    long start = time(body.path("start"), 0);
    long end = time(body.path("end"), context.now());
    List<Slice> slices =
        each(
            request,
            body,
            (series, item) ->
                page(
                    series,
                    item,
                    time(item.path("start"), start),
                    time(item.path("end"), end),
                    context.pageSize(request, item.path("limit").asInt(defaultLimit))));
    request.countItems(slices.stream().mapToInt(slice -> slice.points().size()).sum());
    return request.header("accept").contains(Reply.PROTOBUF)
        ? ProtobufReply.of(slices)
        : JsonPoints.reply(slices);
  }

  private static Slice page(Series series, JsonNode item, long start, long end, int size) {
    if (end <= start) {
      throw badRequest("End time must be after start time");
    }
    String scope = "datapoints " + series.id();
    long from =
        item.hasNonNull("cursor")
            ? Cursors.decode(scope, item.path("cursor").asText(), 1)[0]
            : start;
    StatusOptions options = StatusOptions.read(item);
    Points all = series.points();
    Points page = new Points(all.strings(), 0);
    for (int i = all.indexOf(from); i < all.size() && all.time(i) < end; i++) {
      if (options.shows(all.code(i))) {
        if (page.size() == size) {
          return new Slice(series, page, options, Cursors.encode(scope, all.time(i)));
        }
        page.addAll(all, i, i + 1);
      }
    }
    return new Slice(series, page, options, null);
  }

  private Reply latest(Request request) {
    return JsonPoints.reply(each(request, request.json(LATEST), this::newest));
  }

  private Slice newest(Series series, JsonNode item) {
    StatusOptions options = StatusOptions.read(item);
    Points all = series.points();
    Points found = new Points(all.strings(), 1);
    for (int i = all.indexOf(time(item.path("before"), context.now())) - 1;
        i >= 0 && found.size() == 0;
        i--) {
      if (options.shows(all.code(i))) {
        found.addAll(all, i, i + 1);
      }
    }
    return new Slice(series, found, options, null);
  }

  private List<Slice> each(
      Request request, JsonNode body, BiFunction<Series, JsonNode, Slice> reader) {
    boolean ignoreUnknown = body.path("ignoreUnknownIds").asBoolean();
    List<JsonNode> queries =
        body.path("items")
            .valueStream()
            .filter(item -> !ignoreUnknown || store.find(Ref.read(item)) != null)
            .toList();
    List<Series> series =
        store.require(queries.stream().map(Ref::read).toList(), request.access(), READ);
    return IntStream.range(0, queries.size())
        .mapToObj(i -> reader.apply(series.get(i), queries.get(i)))
        .toList();
  }

  private long time(JsonNode value, long fallback) {
    if (!value.isTextual() || value.asText().matches("-?\\d{1,15}")) {
      return value.asLong(fallback);
    }
    return value.asText().equals("now")
        ? context.now()
        : TimeAgo.parse(value.asText(), "wdhms", context.now());
  }
}
