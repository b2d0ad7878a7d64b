package io.cdfconnect.sink.events;

/** The fields of an event that a message can set, each by its name or by a key of its own. */
enum EventField {
  START_TIME("startTime", "Start time", "When the event began."),
  END_TIME("endTime", "End time", "When the event ended."),
  TYPE("type", "Type", "Text of up to 64 characters."),
  SUBTYPE("subtype", "Subtype", "Text of up to 64 characters."),
  DESCRIPTION("description", "Description", "Text of up to 500 characters."),
  SOURCE("source", "Source", "Text of up to 128 characters."),
  METADATA(
      "metadata",
      "Metadata",
      "An object whose fields are stored as text, such as ${item} for all of the item."
          + " cdf.event.metadata.<name> sets one entry."),
  ASSET_EXTERNAL_IDS("assetExternalIds", "Assets", "One external id of an asset, or a list."),
  ASSET_IDS("assetIds", "Assets by id", "One numeric id of an asset, or a list."),
  DATA_SET_EXTERNAL_ID("dataSetExternalId", "Data set of the event", "A data set's external id."),
  DATA_SET_ID("dataSetId", "Data set by id", "A data set's numeric id.");

  private final String field;
  private final String displayName;
  private final String help;

  EventField(String field, String displayName, String help) {
    this.field = field;
    this.displayName = displayName;
    this.help = help;
  }

  /** Its name in CDF and in messages. */
  String field() {
    return field;
  }

  String key() {
    return "cdf.event." + field;
  }

  String displayName() {
    return displayName;
  }

  String help() {
    return help + " Without it, the sink takes the item's " + field + ".";
  }

  /** The field that says the same in the other kind of id; else this one. */
  EventField twin() {
    return switch (this) {
      case ASSET_EXTERNAL_IDS -> ASSET_IDS;
      case ASSET_IDS -> ASSET_EXTERNAL_IDS;
      case DATA_SET_EXTERNAL_ID -> DATA_SET_ID;
      case DATA_SET_ID -> DATA_SET_EXTERNAL_ID;
      default -> this;
    };
  }
}
