package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.Rules.anything;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An object with known fields; any other field is refused. Each method returns a new rule. */
public final class ObjectRule implements Rule {
  private final Map<String, Rule> fields;
  private final List<String> required;

  ObjectRule(Map<String, Rule> fields, List<String> required) {
    this.fields = fields;
    this.required = required;
  }

  public ObjectRule optional(String name, Rule rule) {
    Map<String, Rule> more = new LinkedHashMap<>(fields);
    more.put(name, rule);
    return new ObjectRule(more, required);
  }

  public ObjectRule required(String name, Rule rule) {
    List<String> more = new ArrayList<>(required);
    more.add(name);
    return new ObjectRule(optional(name, rule).fields, more);
  }

  /** This rule for some of its fields. */
  public ObjectRule only(Set<String> names) {
    Map<String, Rule> kept = new LinkedHashMap<>(fields);
    kept.keySet().retainAll(names);
    return new ObjectRule(kept, required.stream().filter(names::contains).toList());
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(fields.keySet());
  }

  @Override
  public void check(JsonNode value) {
    Violation.unless(value.isObject(), "must be an object");
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      Rule rule = fields.get(field.getKey());
      try {
        if (rule == null) {
          throw new Violation("is an unexpected field");
        }
        rule.check(field.getValue());
      } catch (Violation violation) {
        throw violation.inside("." + field.getKey());
      }
    }
    for (String name : required) {
      if (!value.has(name)) {
        throw new Violation("is required").inside("." + name);
      }
    }
  }

  /** A query parameter has no type: it is a number or a boolean when its rule wants no text. */
  JsonNode readParameter(String name, String value) {
    JsonNode asText = TextNode.valueOf(value);
    try {
      fields.getOrDefault(name, anything()).check(asText);
      return asText;
    } catch (Violation notText) {
      return value.matches("true|false|-?[1-9]\\d*|0") ? Json.parse(value.getBytes(UTF_8)) : asText;
    }
  }
}
