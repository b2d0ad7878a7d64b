package io.cdfconnect.sink.properties;

import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MappingKeys.OnNull;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.time.Timestamps;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns items into encoded records or instances, by definitions that it reads from CDF and reads
 * again when an item suggests that they have changed. For one thread.
 */
public final class PropertyMapper {
  private static final Logger log = LoggerFactory.getLogger(PropertyMapper.class);

  /** What a write does to the properties that it leaves out. */
  public enum Mode {
    /** They keep their values. */
    PATCH,
    /** They are reset, in each container that is written. */
    REPLACE,
    /** The write is the whole record. */
    RECORD
  }

  /**
   * One encoded item.
   *
   * @param targets the nodes that its relations point to
   * @param fixed what a later write cannot undo: values of immutable properties, and for a
   *     replacement the containers written
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared, and too large to copy.
  public record Encoded(byte[] json, List<InstanceId> targets, List<Object> fixed) {}

  private final AbstractConfig config;
  private final ModelsApi models;
  private final List<? extends DefinitionId> ids;
  private final BiPredicate<Item, String> identifies;
  private final Mode mode;
  private final boolean skipNulls;
  private final UnknownFields unknownFields;
  private final UnknownFields addedFields;
  private final Timestamps timestamps;
  private final DecimalSeparator separator;
  private final ItemJson itemJson = new ItemJson();
  private final Rereads rereads = new Rereads(System::nanoTime);
  private final List<String> doubts = new ArrayList<>();
  private FieldMatcher matcher;

  /**
   * Reads the definitions.
   *
   * @param identifies whether a field of an item is one that the target reads, such as its id
   */
  public PropertyMapper(
      TaskRuntime runtime,
      List<? extends DefinitionId> ids,
      Mode mode,
      BiPredicate<Item, String> identifies) {
    this.config = runtime.config();
    this.models = new ModelsApi(runtime.client());
    this.ids = ids;
    this.identifies = identifies;
    this.mode = mode;
    this.skipNulls = MappingKeys.onNull(config) == OnNull.SKIP;
    this.timestamps = new Timestamps(config);
    this.separator = DecimalSeparator.of(config);
    this.matcher = new FieldMatcher(config, models.definitions(ids), mode, identifies);
    this.unknownFields =
        new UnknownFields(
            config,
            runtime.metrics(),
            field -> matcher.index().explain(field),
            "Add the property, or map the field with cdf.property.<name>");
    this.addedFields =
        new UnknownFields(
            config,
            runtime.metrics(),
            field -> "stands beside the properties of a source's message",
            "Map it with cdf.property.<name>");
  }

  public List<Definition> definitions() {
    return matcher.index().definitions();
  }

  /** Whether this field of the item would be written to a property of its name. */
  public boolean claims(Item item, String field) {
    return matcher.claims(item, field);
  }

  /**
   * Encodes an item: its id, what {@code head} writes, and its {@code sources}.
   *
   * @param taken a field that {@code head} writes and no property gets, if any
   */
  public Encoded encode(Item item, InstanceId id, @Nullable String taken, ItemJson.Rest head) {
    while (true) {
      doubts.clear();
      try {
        Assignment assignment = matcher.match(item, taken, doubts::add);
        if (!definitionsChanged()) {
          return encode(item, id, head, assignment);
        }
      } catch (BadMessageException e) {
        if (!definitionsChanged()) {
          throw e;
        }
      }
    }
  }

  private Encoded encode(Item item, InstanceId id, ItemJson.Rest head, Assignment assignment) {
    ValueWriter values = new ValueWriter(timestamps, separator, item, id.space(), doubts::add);
    SourcesWriter sources =
        new SourcesWriter(mode, skipNulls, item, assignment, values, doubts::add);
    byte[] encoded =
        itemJson.encode(
            id,
            json -> {
              head.write(json);
              sources.write(json, matcher.index());
            });
    assignment.leftOver().forEach(unknownFields::leaveOut);
    matcher.addedFields(item).forEach(addedFields::leaveOut);
    return new Encoded(encoded, values.targets(), sources.fixed());
  }

  private boolean definitionsChanged() {
    if (!rereads.due(doubts)) {
      return false;
    }
    List<Definition> latest = models.definitions(ids);
    if (latest.equals(definitions())) {
      return false;
    }
    matcher = new FieldMatcher(config, latest, mode, identifies);
    log.info("The definition of {} has changed, and is now followed", matcher.index());
    return true;
  }
}
