package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.matching;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.filter.Values;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists and counts one type of resource, from its lagging index. */
public final class ListApi {
  private static final Rule PARTITION = matching("([1-9]|10)/([1-9]|10)");
  private static final Rule SORT =
      array(
          object()
              .required("property", anything())
              .optional("order", oneOfTexts("asc", "desc"))
              .optional("nulls", oneOfTexts("first", "last", "auto")),
          0,
          2);
  private static final ObjectRule PAGING =
      object()
          .optional("limit", integer(1, 1000))
          .optional("cursor", Rules.ANY_TEXT)
          .optional("partition", PARTITION);

  private final ProjectContext context;
  private final ListIndex index;
  private final Criteria criteria;
  private final String read;
  private final @Nullable FilterLanguage<JsonNode> language;

  /** Without a language, as for files, a list takes neither an advanced filter nor a sort. */
  public ListApi(
      ProjectContext context,
      ResourceStore store,
      String acl,
      Criteria criteria,
      @Nullable FilterLanguage<JsonNode> language) {
    this.context = context;
    this.index = store.index();
    this.criteria = criteria;
    this.read = acl + ":READ";
    this.language = language;
  }

  public void register(Routes routes, String path, Budget budget) {
    ObjectRule list = filters(language == null ? PAGING : PAGING.optional("sort", SORT));
    ObjectRule count =
        filters(language == null ? object() : object().optional("aggregate", oneOfTexts("count")));
    routes.get(path, r -> list(r, r.query(PAGING))).needs(read).within(budget);
    routes.post(path + "/list", r -> list(r, r.json(list))).needs(read).within(budget);
    routes.post(path + "/aggregate", r -> count(r, r.json(count))).needs(read).within(budget);
  }

  private ObjectRule filters(ObjectRule rest) {
    ObjectRule plain = rest.optional("filter", criteria.rule());
    return language == null ? plain : plain.optional("advancedFilter", Rules.ANY_OBJECT);
  }

  private Reply count(Request request, JsonNode query) {
    int count = matches(request, query).size();
    return Reply.ok(Json.envelope(List.of(Json.newObject().put("count", count))));
  }

  private Reply list(Request request, JsonNode query) {
    if (query.has("partition")
        && !query.path("sort").isEmpty()
        && !context.behaviour().sortWithPartition()) {
      throw badRequest("Invalid request");
    }
    // A cursor holds only while the other parameters stay the same.
    String scope =
        request.path() + Json.pick(query, "filter", "advancedFilter", "sort", "partition");
    long[] cursor =
        query.has("cursor") ? Cursors.decode(scope, query.path("cursor").asText(), 3) : null;
    Resource after = cursor == null ? null : ListIndex.position(cursor[0], cursor[1]);
    long skipped = cursor == null ? 0 : cursor[2];
    int size = context.pageSize(request, query.path("limit").asInt(100));

    JsonNode sort = query.path("sort");
    List<Resource> page;
    if (sort.isEmpty()) {
      page =
          ListIndex.next(
              index.unsorted(window(query), after == null ? 0 : after.id()),
              filter(request, query),
              size);
    } else if (sort.size() == 1
        && sort.path(0).path("property").toString().equals("[\"lastUpdatedTime\"]")) {
      page =
          ListIndex.next(
              index.sorted(window(query), descending(sort.path(0)), after),
              filter(request, query),
              size);
    } else {
      page = sortedByAnything(request, query).skip(skipped).limit(size).toList();
    }
    request.countItems(page.size());
    if (page.size() < size) {
      return Resource.reply(200, page, null);
    }
    Resource last = page.get(size - 1);
    return Resource.reply(
        200, page, Cursors.encode(scope, last.updated(), last.id(), skipped + size));
  }

  private Stream<Resource> sortedByAnything(Request request, JsonNode query) {
    Comparator<JsonNode> order =
        query
            .path("sort")
            .valueStream()
            .map(this::order)
            .reduce(Comparator::thenComparing)
            .orElseThrow();
    return matches(request, query).stream()
        .map(resource -> Map.<JsonNode, Resource>entry(resource.fields(), resource))
        .sorted(Map.Entry.comparingByKey(order))
        .map(Map.Entry::getValue);
  }

  private Comparator<JsonNode> order(JsonNode key) {
    String nulls = key.path("nulls").asText("auto");
    return Values.order(
        requireNonNull(language).property(key.path("property")).reader(),
        descending(key),
        nulls.equals("auto") ? descending(key) : nulls.equals("first"));
  }

  private List<Resource> matches(Request request, JsonNode query) {
    return ListIndex.next(
        index.sorted(window(query), false, null), filter(request, query), Integer.MAX_VALUE);
  }

  private Predicate<Resource> filter(Request request, JsonNode query) {
    List<Predicate<JsonNode>> tests = criteria.compile(query.path("filter"));
    if (language != null && query.has("advancedFilter")) {
      tests.add(language.compile(query.path("advancedFilter")));
    }
    Predicate<Resource> partition =
        partition(query.path("partition").asText("1/1"))
            .and(Resource.within(request.access(), read));
    return tests.stream()
        .reduce(Predicate::and)
        .map(all -> partition.and(resource -> all.test(resource.fields())))
        .orElse(partition);
  }

  private static Predicate<Resource> partition(String text) {
    String[] parts = text.split("/", 2);
    int number = Integer.parseInt(parts[0]);
    int count = Integer.parseInt(parts[1]);
    if (number > count) {
      throw badRequest("Invalid partition " + text);
    }
    return resource -> resource.id() % count == number - 1;
  }

  private static ListIndex.Window window(JsonNode query) {
    JsonNode range = query.path("filter").path("lastUpdatedTime");
    return new ListIndex.Window(
        range.path("min").asLong(Long.MIN_VALUE), range.path("max").asLong(Long.MAX_VALUE));
  }

  private static boolean descending(JsonNode key) {
    return key.path("order").asText().equals("desc");
  }
}
