package io.cdfconnect.source.properties;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.source.SourceDriver;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * An instances or records source on a fresh project with the spaces {@code plant} and {@code
 * other}. JSON is given with single quotes.
 */
public final class ModelSource implements AfterEachCallback {
  private final CdfEmulator emulator = CdfEmulator.start();
  public final EmulatedProject project = emulator.newProject();
  public final ModelBuilder model = new ModelBuilder(project, "plant");
  public final SourceDriver driver;

  public ModelSource(Supplier<SourceConnector> connectors, Map<String, String> settings) {
    driver = new SourceDriver(connectors, project.connectorConfig());
    settings.forEach(driver::set);
    post("/models/spaces", "{'space':'other'}");
  }

  public void post(String path, String... items) {
    project.post(path, quoted("{'items':[" + String.join(",", items) + "]}"));
  }

  /**
   * Waits for this id's message, and returns all ids so far; a tombstone's has a minus in front.
   */
  public List<String> idsThrough(String last) {
    return ids(driver.awaitRecords(all -> ids(all).contains(last)));
  }

  /** Checks that a setting is refused on one key alone, with a message that holds the hint. */
  public void assertRefused(String key, String value, String onKey, String hint, String good) {
    Map<String, String> errors = driver.set(key, quoted(value)).validate();
    assertThat(errors).containsOnlyKeys(onKey);
    assertThat(errors.get(onKey)).contains(hint);
    driver.set(key, good);
  }

  public static List<String> ids(List<SourceRecord> records) {
    return records.stream()
        .map(r -> (r.value() == null ? "-" : "") + ((Struct) r.key()).getString("externalId"))
        .toList();
  }

  /** The value as a consumer of JSON without schemas sees it. */
  public static JsonNode value(SourceRecord record) {
    JsonConverter converter = new JsonConverter();
    converter.configure(Map.of("schemas.enable", "false"), false);
    return Json.parseWithDoubles(
        converter.fromConnectData("", record.valueSchema(), record.value()));
  }

  public static JsonNode json(String singleQuoted) {
    return Json.parseWithDoubles(quoted(singleQuoted).getBytes(StandardCharsets.UTF_8));
  }

  public static String quoted(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  @Override
  public void afterEach(ExtensionContext context) {
    driver.close();
    emulator.close();
  }
}
