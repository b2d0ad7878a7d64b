package io.cdfconnect.sink.raw;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.UnknownFields;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.CompositeKey;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.RecordMapper;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Makes each item a row. */
final class RawMapper implements RecordMapper {
  private static final int MAX_KEY = 1024;
  private static final int MAX_ROW_BYTES = 5 << 20;
  private static final int MAX_COLUMN_CHARS = 2_621_440;
  private static final String TOO_BIG =
      " Make it smaller, or store it as a file and refer to that.";

  private static final Origin OWN_KEY = new Origin("key", RawSink.KEY);
  private static final Origin MESSAGE_KEY = new Origin("${key}", RawSink.KEY);
  private static final Origin COLUMNS = new Origin("columns", null);
  private static final Origin ITEM = new Origin("${item}", null);

  private final CdfClient client;
  private final MessageReader reader;
  private final UnknownFields addedFields;
  private final Template database;
  private final Template table;
  private final @Nullable Template key;

  /** Most items go where the last one went, and then share its checked name. */
  private @Nullable RawApi recent;

  RawMapper(TaskRuntime runtime) {
    AbstractConfig config = runtime.config();
    client = runtime.client();
    reader = new MessageReader(config, runtime.metrics());
    addedFields =
        new UnknownFields(
            config,
            runtime.metrics(),
            field -> "stands beside the columns of a source's message",
            "Move it into the columns with cdf.jq");
    database = Template.compile(RawSink.DATABASE, config.getString(RawSink.DATABASE));
    table = Template.compile(RawSink.TABLE, config.getString(RawSink.TABLE));
    key = MappingKeys.idTemplate(config, RawSink.KEY);
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    reader.read(
        record,
        item -> {
          RawApi api = tableOf(item);
          RowWrite write =
              item.isDelete()
                  ? RowWrite.delete(api.table(), keyToDelete(item))
                  : insert(api.table(), item);
          out.add(new RawWriter(api, write.deletes()), write);
        });
  }

  private RawApi tableOf(Item item) {
    RawTable to =
        new RawTable(database.id(item, RawTable.MAX_DATABASE), table.id(item, RawTable.MAX_NAME));
    if (recent == null || !recent.table().equals(to)) {
      check(to.database(), database, RawTable::checkDatabase);
      check(to.name(), table, RawTable::checkName);
      recent = new RawApi(client, to);
    }
    return recent;
  }

  private static void check(String name, Template from, Consumer<String> rule) {
    try {
      rule.accept(name);
    } catch (IllegalArgumentException e) {
      throw from.origin().refuse(name, "a name in RAW, but " + e.getMessage());
    }
  }

  private RowWrite insert(RawTable to, Item item) {
    boolean fromSource = SourceShape.RAW_ROW.matches(item);
    Origin origin = fromSource ? COLUMNS : ITEM;
    JsonNode given = fromSource ? Convert.parsed(item.get("columns"), COLUMNS) : item.data();
    if (!given.isObject()) {
      throw origin.refuse(given, "an object, whose fields become the row's columns");
    }
    JsonNode columns = Convert.json(given, origin);
    RowWrite write = RowWrite.insert(to, keyOf(item, fromSource), columns);
    if (write.bytes() > MAX_COLUMN_CHARS) {
      checkSize(columns);
    }
    if (fromSource) {
      SourceShape.RAW_ROW.addedFields(item).forEach(field -> leaveOut(item, field));
    }
    return write;
  }

  /** Notes a field that a transform has added beside the columns of a source's message. */
  private void leaveOut(Item item, String field) {
    if (!database.uses(item, field)
        && !table.uses(item, field)
        && (key == null || !key.uses(item, field))) {
      addedFields.leaveOut(field);
    }
  }

  private String keyOf(Item item, boolean fromSource) {
    if (key != null) {
      return key.id(item, MAX_KEY);
    }
    JsonNode own = fromSource ? item.get("key") : Fields.ABSENT;
    return Fields.isGiven(own) ? Convert.id(own, OWN_KEY, MAX_KEY) : item.coordinates();
  }

  private String keyToDelete(Item item) {
    if (key != null) {
      return key.id(item, MAX_KEY);
    }
    if (item.kind() == Item.Kind.JQ_DELETE && Fields.isGiven(item.get("key"))) {
      return Convert.id(item.get("key"), OWN_KEY, MAX_KEY);
    }
    if (item.kind() != Item.Kind.TOMBSTONE) {
      throw new BadMessageException(
          "The message is a delete, but rows are keyed by their place in Kafka, so none"
              + " can be found to delete. Set %s, such as to ${key}.".formatted(RawSink.KEY));
    }
    return Convert.id(CompositeKey.joined(item, MESSAGE_KEY), MESSAGE_KEY, MAX_KEY);
  }

  private static void checkSize(JsonNode columns) {
    for (Map.Entry<String, JsonNode> column : columns.properties()) {
      JsonNode value = column.getValue();
      String text = value.isTextual() ? value.textValue() : value.toString();
      int chars = Math.max(column.getKey().length(), text.codePointCount(0, text.length()));
      if (chars > MAX_COLUMN_CHARS) {
        throw new BadMessageException(
            "Column %s has %d characters, and RAW takes at most %d.%s"
                .formatted(Excerpt.of(column.getKey()), chars, MAX_COLUMN_CHARS, TOO_BIG));
      }
    }
    int bytes = Json.bytes(columns).length;
    if (bytes > MAX_ROW_BYTES) {
      throw new BadMessageException(
          "The row's columns are %d bytes, and RAW takes at most %d.%s"
              .formatted(bytes, MAX_ROW_BYTES, TOO_BIG));
    }
  }
}
