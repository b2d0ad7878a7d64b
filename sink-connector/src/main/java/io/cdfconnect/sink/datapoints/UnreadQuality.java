package io.cdfconnect.sink.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.status.StatusReader;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** Warns once of a field that looks like a reading's quality while the point is stored as Good. */
final class UnreadQuality {
  private static final MappingLog LOG = new MappingLog(UnreadQuality.class);
  private static final Set<String> QUALITY_NAMES =
      Set.of("q", "quality", "qualitycode", "statuscode", "good", "isgood", "success");

  /** Names come from users' data, so only this many are remembered. */
  private static final int MAX_REMEMBERED = 1000;

  private final Set<String> otherNames = new HashSet<>();
  private final BiPredicate<Item, String> isRead;
  private boolean silent;
  private JsonNode lastData = Fields.ABSENT;
  private JsonNode lastDocument = Fields.ABSENT;

  /** {@code isRead} says whether the mapping uses a field of an item for something else. */
  UnreadQuality(DatapointsConfig config, BiPredicate<Item, String> isRead) {
    this.isRead = isRead;
    this.silent =
        config.template(DatapointsConfig.STATUS) != null
            || InputFormat.of(config.config()).givesReadings();
  }

  /** Looks at the objects around a point that has no status, each once while it recurs. */
  @SuppressWarnings("ReferenceEquality")
  void check(Item item, JsonNode aroundValue) {
    if (silent) {
      return;
    }
    if (item.data() != lastData) {
      lastData = item.data();
      checkFields(item, item.data());
    }
    if (!item.is(aroundValue)) {
      checkFields(item, aroundValue);
    }
    if (!item.isDocument() && item.document() != lastDocument) {
      lastDocument = item.document();
      checkFields(item, item.document());
    }
  }

  /** Lets go of the message that has been read. */
  void reset() {
    lastData = Fields.ABSENT;
    lastDocument = Fields.ABSENT;
  }

  private void checkFields(Item item, JsonNode object) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String name = field.getKey();
      if (!silent && looksLikeQuality(name) && !isRead.test(item.withData(object), name)) {
        silent = true;
        LOG.warn(
            "Field {} looks like a reading's quality, but nothing reads it, so failed reads are"
                + " stored as Good. Set {} to it, with {} if it is no OPC UA status, or set {} if the"
                + " messages have one of its formats. {}=none silences this.",
            Excerpt.of(name),
            DatapointsConfig.STATUS,
            StatusReader.SCHEME,
            InputKeys.FORMAT,
            DatapointsConfig.STATUS);
      }
    }
  }

  private boolean looksLikeQuality(String name) {
    if (otherNames.contains(name)) {
      return false;
    }
    // The Flatten transform joins a path with dots.
    boolean looks =
        QUALITY_NAMES.contains(Fields.fold(name.replace(".", "")))
            || QUALITY_NAMES.contains(Fields.fold(name.substring(name.lastIndexOf('.') + 1)));
    if (!looks && otherNames.size() < MAX_REMEMBERED && name.length() < 200) {
      otherNames.add(name);
    }
    return looks;
  }
}
