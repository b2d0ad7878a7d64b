package io.cdfconnect.common.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The name that a property has in a Kafka message.
 *
 * <p>A name depends on the property and on the configured containers, never on which other
 * properties exist: adding {@code flow_rate} later must not rename {@code flow-rate}.
 */
public final class FieldNames {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private FieldNames() {}

  /** The property's own name when it has the message to itself, else {@link #qualified}. */
  public static String of(Property property, DefinitionId owner, List<Definition> all) {
    return all.size() == 1 ? legal(property.identifier()) : qualified(property, owner, all);
  }

  /** {@code <container>_<property>}, spelled out further where that could mean two things. */
  public static String qualified(Property property, DefinitionId owner, List<Definition> all) {
    String name = owner.externalId() + "_" + property.identifier();
    for (Definition definition : all) {
      DefinitionId other = definition.id();
      // Container a with property b_c gives way to container a_b, which has or may get a c.
      if (!other.equals(owner)
          && other.externalId().length() >= owner.externalId().length()
          && name.startsWith(other.externalId() + "_")) {
        return legal(owner + "." + property.identifier());
      }
    }
    return legal(name);
  }

  /**
   * The text itself if Avro allows it and it starts with a letter. Otherwise {@code _} and then the
   * text, with {@code _} doubled and each other forbidden byte as {@code _} and two hex digits. No
   * two texts give the same name.
   */
  public static String legal(String text) {
    if (PLAIN.matcher(text).matches()) {
      return text;
    }
    StringBuilder name = new StringBuilder("_");
    for (byte b : text.getBytes(UTF_8)) {
      if (b == '_') {
        name.append("__");
      } else if (b > 0 && Character.isLetterOrDigit(b)) {
        name.append((char) b);
      } else {
        name.append('_').append(HEX.toHexDigits(b));
      }
    }
    return name.toString();
  }
}
