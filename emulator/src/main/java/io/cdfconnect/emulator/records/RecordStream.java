package io.cdfconnect.emulator.records;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.Limits;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Writes;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stream: a log with the current state of each record, in the order of its last change. */
final class RecordStream {
  private static final long TOMBSTONE_LIFE = Duration.ofDays(3).toMillis();

  private record Content(String space, String properties) {}

  private final ProjectContext context;
  private final String externalId;
  private final Template template;
  private final long created;
  private final String scope;
  private final NavigableMap<Long, StoredRecord> log = new TreeMap<>();
  private final Map<RecordId, Long> positions = new HashMap<>();
  private final Set<Content> contents = new HashSet<>();
  private final Map<RecordId, Integer> acceptances = new HashMap<>();
  private final Set<String> propertiesUsed = new HashSet<>();

  RecordStream(ProjectContext context, String externalId, Template template) {
    this.context = context;
    this.externalId = externalId;
    this.template = template;
    this.created = context.now();
    this.scope = "stream " + context.nextId();
  }

  Template template() {
    return template;
  }

  /** Names this stream and no other, not even a later one with the same external id. */
  String scope() {
    return scope;
  }

  ObjectNode describe() {
    return Json.newObject()
        .put("externalId", externalId)
        .put("createdTime", created)
        .put("createdFromTemplate", template.name())
        .put("type", template.mutable() ? "Mutable" : "Immutable")
        .set("settings", template.settings());
  }

  /** A draw on one of the stream's quotas for 10 minutes. */
  Limits.Draw draw(String quota, long amount, long allowed) {
    return new Limits.Draw(scope + " " + quota, amount, allowed, Template.QUOTA_PERIOD);
  }

  NavigableMap<Long, StoredRecord> log() {
    return Collections.unmodifiableNavigableMap(log);
  }

  /** False once a record has outlived the stream's retention, or a tombstone its 3 days. */
  Predicate<StoredRecord> retained() {
    long now = context.now();
    long retention =
        template.retentionDays() == 0
            ? Long.MAX_VALUE
            : Duration.ofDays(template.retentionDays()).toMillis();
    return record -> now - record.updated() <= (record.isDeleted() ? TOMBSTONE_LIFE : retention);
  }

  Stream<StoredRecord> live() {
    return log.values().stream().filter(record -> !record.isDeleted()).filter(retained());
  }

  /** The live record with this id, in a mutable stream. */
  @Nullable StoredRecord find(RecordId id) {
    Long position = positions.get(id);
    StoredRecord record = position == null ? null : log.get(position);
    return record == null || record.isDeleted() ? null : record;
  }

  int acceptances(RecordId id) {
    return acceptances.getOrDefault(id, 0);
  }

  /** Refuses a request that would overfill the stream. What CDF says then is not documented. */
  void makeRoom(int records, Set<String> properties) {
    long unseen = properties.stream().filter(name -> !propertiesUsed.contains(name)).count();
    if (log.size() + records > template.maxRecords() || propertiesUsed.size() + unseen > 1000) {
      throw badRequest("The request could not be applied.");
    }
    propertiesUsed.addAll(properties);
  }

  void write(RecordId id, JsonNode content) {
    long now = context.now();
    context.writes().accepted(Writes.Kind.RECORD, id.externalId(), now);
    context.landings().written(Writes.Kind.RECORD, id.externalId(), () -> content);
    if (!context.behaviour().keepWrites()) {
      return;
    }
    acceptances.merge(id, 1, Integer::sum);
    String properties = content.toString();
    StoredRecord old = find(id);
    // The specification leaves the external id out of what makes an immutable record a duplicate.
    if (template.mutable() || contents.add(new Content(id.space(), properties))) {
      append(
          new StoredRecord(
              id,
              old == null ? now : old.created(),
              now,
              old == null ? "created" : "updated",
              properties));
    }
  }

  void delete(RecordId id) {
    context.landings().deleted(Writes.Kind.RECORD, id.externalId());
    StoredRecord old = find(id);
    if (old != null) {
      append(new StoredRecord(id, old.created(), context.now(), "deleted", "{}"));
    }
  }

  private void append(StoredRecord record) {
    long position = context.nextSequence();
    log.put(position, record);
    Long replaced = template.mutable() ? positions.put(record.id(), position) : null;
    if (replaced != null) {
      log.remove(replaced);
    }
  }
}
