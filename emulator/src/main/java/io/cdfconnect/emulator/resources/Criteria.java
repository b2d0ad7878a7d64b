package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.filter.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** The fields of a list's plain {@code filter}: the shape of each, and what it matches. */
public final class Criteria {
  /** A range of times, inclusive at both ends. */
  public static final ObjectRule RANGE =
      object().optional("min", Rules.EPOCH).optional("max", Rules.EPOCH);

  private final Map<String, Function<JsonNode, Predicate<JsonNode>>> tests = new HashMap<>();
  private ObjectRule rule = object().optional("lastUpdatedTime", RANGE);

  /** Starts with the fields that every list has. */
  public Criteria(References references) {
    range("createdTime");
    prefix("externalIdPrefix", "externalId");
    add(
        "metadata",
        mapOf(Rules.ANY_TEXT, Rules.ANY_TEXT, 0, 256),
        wanted ->
            item ->
                wanted
                    .propertyStream()
                    .allMatch(
                        pair -> pair.getValue().equals(item.path("metadata").path(pair.getKey()))));
    add(
        "dataSetIds",
        array(Ref.rule(object(), false), 0, 1000),
        refs -> anyIn(References.ids(references.dataSets(), refs), "dataSetId"));
  }

  public Criteria add(String name, Rule shape, Function<JsonNode, Predicate<JsonNode>> test) {
    rule = rule.optional(name, shape);
    tests.put(name, test);
    return this;
  }

  /** Adds fields that match when they equal the resource's field of the same name. */
  public Criteria exact(Rule shape, String... names) {
    for (String name : names) {
      add(name, shape, wanted -> item -> wanted.equals(item.path(name)));
    }
    return this;
  }

  public Criteria range(String... names) {
    for (String name : names) {
      add(name, RANGE, range -> item -> inRange(item.path(name), range));
    }
    return this;
  }

  public Criteria prefix(String name, String field) {
    return add(
        name,
        text(512),
        prefix -> item -> item.has(field) && item.path(field).asText().startsWith(prefix.asText()));
  }

  public Criteria labels() {
    return add(
        "labels",
        object()
            .optional("containsAny", References.LABELS)
            .optional("containsAll", References.LABELS),
        wanted ->
            item -> {
              Predicate<JsonNode> has = label -> Values.contains(item.path("labels"), label);
              return wanted.path("containsAll").valueStream().allMatch(has)
                  && (!wanted.has("containsAny")
                      || wanted.path("containsAny").valueStream().anyMatch(has));
            });
  }

  /** Adds the ways to select by asset, for a resource that names its assets in this field. */
  public Criteria assets(References references, String field, int maxIds) {
    add(
        "assetIds",
        array(Rules.ID, 1, maxIds),
        ids -> anyIn(References.ids(references.assets(), ids), field));
    add(
        "assetExternalIds",
        array(Rules.EXTERNAL_ID, 1, maxIds),
        names -> anyIn(References.ids(references.assets(), names), field));
    return subtrees(references, field);
  }

  public Criteria subtrees(References references, String field) {
    return add(
        "assetSubtreeIds",
        array(Ref.rule(object(), false), 1, 100),
        roots -> anyIn(references.subtrees(roots), field));
  }

  /** Matches resources whose field, an id or a list of ids, is among these. */
  public static Predicate<JsonNode> anyIn(Set<Long> ids, String field) {
    return item -> References.idsIn(item.path(field)).anyMatch(ids::contains);
  }

  public static boolean inRange(JsonNode time, JsonNode range) {
    return time.isNumber()
        && time.asLong() >= range.path("min").asLong(Long.MIN_VALUE)
        && time.asLong() <= range.path("max").asLong(Long.MAX_VALUE);
  }

  Rule rule() {
    return rule;
  }

  /** The tests of a checked filter, but for {@code lastUpdatedTime}, which the index serves. */
  List<Predicate<JsonNode>> compile(JsonNode filter) {
    List<Predicate<JsonNode>> compiled = new ArrayList<>();
    tests.forEach(
        (name, test) -> {
          if (filter.has(name)) {
            compiled.add(test.apply(filter.path(name)));
          }
        });
    return compiled;
  }
}
