package io.cdfconnect.source.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.Backoff;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.source.properties.ValueSchema.Mismatch;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Converts instances or records to structs that are typed by their view or containers. When an item
 * does not fit, the definitions are fetched again. A value that still does not fit is sent as JSON
 * text, so no value is left out. Only one thread may use an instance of this class.
 */
public final class TypedValueReader {
  private static final Logger log = LoggerFactory.getLogger(TypedValueReader.class);

  /** About two seconds of backoff, for a definition that shows later than its data. */
  private static final int WAITS = 5;

  private final CdfClient client;
  private final List<? extends DefinitionId> ids;
  private final Schema shape;

  /** Properties whose values no definition explains, such as those from before a re-creation. */
  private final Map<DefinitionId, Set<String>> untyped = new HashMap<>();

  private List<Definition> definitions;
  private ValueSchema schema;

  /**
   * Reads the definitions.
   *
   * @param shape the name of the values' schema, and its fields before the times and properties
   */
  public TypedValueReader(CdfClient client, List<? extends DefinitionId> ids, Schema shape) {
    this.client = client;
    this.ids = ids;
    this.shape = shape;
    this.definitions = new ModelsApi(client).definitions(ids);
    this.schema = new ValueSchema(shape, definitions);
  }

  public List<Definition> definitions() {
    return definitions;
  }

  /** A value with the item's times and properties; the shape's fields are left to the caller. */
  public Struct read(JsonNode item) {
    try {
      return schema.read(item);
    } catch (Mismatch first) {
      return readAfterChange(item);
    }
  }

  /**
   * Reads the definitions again.
   *
   * @throws io.cdfconnect.common.client.FatalException if one has gone
   */
  public void refresh() {
    List<Definition> latest = new ModelsApi(client).definitions(ids);
    if (latest.equals(definitions)) {
      return;
    }
    log.info("The definition of {} has changed, and the values' schema with it", ids);
    definitions = latest;
    untyped.clear();
    schema = new ValueSchema(shape, definitions);
  }

  private Struct readAfterChange(JsonNode item) {
    Backoff backoff = client.backoff("Typing the properties of " + ids);
    refresh();
    for (int waits = 0; ; waits++) {
      try {
        Struct values = schema.read(item);
        backoff.succeeded();
        return values;
      } catch (Mismatch mismatch) {
        if (waits < WAITS) {
          backoff.await(String.valueOf(mismatch.getMessage()));
          refresh();
        } else {
          carryUntyped(mismatch);
        }
      }
    }
  }

  private void carryUntyped(Mismatch mismatch) {
    log.warn("{}. Its values are sent as JSON text from now on.", mismatch.getMessage());
    untyped.computeIfAbsent(mismatch.owner, unused -> new HashSet<>()).add(mismatch.identifier);
    schema =
        new ValueSchema(
            shape,
            definitions.stream()
                .map(known -> known.withUntyped(untyped.getOrDefault(known.id(), Set.of())))
                .toList());
  }
}
