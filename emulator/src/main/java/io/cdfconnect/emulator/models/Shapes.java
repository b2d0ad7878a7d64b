package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.matching;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;

/** The shapes of identifiers and references in data models. */
public final class Shapes {
  public static final Rule SPACE = matching("[a-zA-Z][a-zA-Z0-9_-]{0,41}[a-zA-Z0-9]?");
  public static final Rule NAME = matching("[a-zA-Z]([a-zA-Z0-9_]{0,253}[a-zA-Z0-9])?");
  public static final Rule VERSION = matching("[a-zA-Z0-9]([.a-zA-Z0-9_-]{0,41}[a-zA-Z0-9])?");

  /** The space and external id of a node, edge or record. */
  public static final ObjectRule INSTANCE =
      object()
          .required("space", SPACE)
          .required(
              "externalId",
              text(1, 256).and(id -> id.asText().indexOf(0) < 0, "must not contain NUL"));

  static final ObjectRule NAMED = object().required("space", SPACE).required("externalId", NAME);
  static final ObjectRule VERSIONED = NAMED.required("version", VERSION);
  public static final Rule CONTAINER = NAMED.required("type", oneOfTexts("container"));
  public static final Rule VIEW = VERSIONED.required("type", oneOfTexts("view"));
  public static final Rule SOURCE =
      either(source -> source.path("type").asText().equals("view"), VIEW, CONTAINER);

  private Shapes() {}

  /** The list of sources in a write. */
  public static Rule written(Rule source) {
    return array(
        object()
            .required("source", source)
            .required("properties", mapOf(text(1, 255), anything(), 1, 1000)),
        1,
        100);
  }

  /** The list of sources in a read, each with the properties to return. */
  public static Rule selected(Rule source, int min) {
    return array(
        object().required("source", source).required("properties", array(text(1, 255), min, 1000)),
        min,
        10);
  }

  static ObjectRule described(ObjectRule rule) {
    return rule.optional("name", text(255)).optional("description", text(1024));
  }
}
