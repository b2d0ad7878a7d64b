package io.cdfconnect.sink.mapping.template;

import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.template.Placeholder.Root;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Splits a template into literal text and {@link Placeholder}s. */
final class TemplateParser {
  private static final int MAX_POSITION_DIGITS = 9;

  private final String text;
  private int at;

  private TemplateParser(String text) {
    this.text = text;
  }

  /**
   * The parts, each a String or a Placeholder.
   *
   * @throws IllegalArgumentException saying what is wrong and where
   */
  static List<Object> parse(String text) {
    return new TemplateParser(text).parts();
  }

  private List<Object> parts() {
    List<Object> parts = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    while (at < text.length()) {
      if (take("$${")) {
        literal.append("${");
      } else if (take("${")) {
        if (!literal.isEmpty()) {
          parts.add(literal.toString());
          literal.setLength(0);
        }
        parts.add(placeholder());
      } else {
        literal.append(text.charAt(at++));
      }
    }
    if (!literal.isEmpty() || parts.isEmpty()) {
      parts.add(literal.toString());
    }
    return List.copyOf(parts);
  }

  private Placeholder placeholder() {
    Root root = root(until(".[}"));
    List<Object> steps = new ArrayList<>();
    while (!take("}")) {
      if (root.hasFields() && take(".")) {
        // Header names often hold dots, and a header has no fields to step into.
        steps.add(name(until(root == Root.HEADER ? "}" : ".[}")));
      } else if (root.hasFields() && take("[")) {
        steps.add(bracketed());
      } else {
        throw error("expected } to close the placeholder");
      }
    }
    if (root == Root.HEADER && !(steps.size() == 1 && steps.get(0) instanceof String)) {
      throw error("expected one header name, as in ${header.name}");
    }
    return new Placeholder(root, List.copyOf(steps));
  }

  private Root root(String word) {
    for (Root root : Root.values()) {
      if (root.name().toLowerCase(Locale.ROOT).equals(word.strip())) {
        return root;
      }
    }
    throw error(
        Excerpt.of(word)
            + " is not a placeholder. A field is ${item.name}; the others are topic, partition,"
            + " offset, timestamp, key, value, header, index, coordinates and field. For a plain ${"
            + " write $${");
  }

  private Object bracketed() {
    Object step;
    if (take("'") || take("\"")) {
      step = quoted(text.charAt(at - 1));
    } else {
      String digits = until("]}");
      if (!digits.matches("[0-9]{1," + MAX_POSITION_DIGITS + "}")) {
        throw error("expected a position such as [0], or a quoted name such as ['a.b']");
      }
      step = Integer.valueOf(digits);
    }
    if (!take("]")) {
      throw error("expected ]");
    }
    return step;
  }

  private String quoted(char quote) {
    String name = until(String.valueOf(quote));
    if (!take(String.valueOf(quote))) {
      throw error("expected a closing " + quote);
    }
    return name;
  }

  private String name(String name) {
    if (name.isBlank()) {
      throw error("expected a name after the dot");
    }
    return name.strip();
  }

  private String until(String stops) {
    int start = at;
    while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean take(String expected) {
    boolean found = text.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }

  private IllegalArgumentException error(String problem) {
    return new IllegalArgumentException(
        "At character " + (at + 1) + " of the template: " + problem);
  }
}
