package io.cdfconnect.common.config;

import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Validator;
import org.apache.kafka.common.config.ConfigDef.Width;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Declares the keys that a UI shows under one heading, in the order given. */
public final class KeyGroup {
  private final ConfigDef def;
  private final String group;

  /** Adds to the group if {@code def} has it already. */
  public KeyGroup(ConfigDef def, String group) {
    this.def = def;
    this.group = group;
  }

  /** Begins an optional key with no default. {@link Key#define} ends it. */
  public Key key(String name, ConfigDef.Type type, String displayName) {
    return new Key(name, type, displayName);
  }

  /** Begins a key whose values are an enum's constants. {@link Choices#get} reads it. */
  public Key choice(String name, String displayName, Enum<?> byDefault) {
    return key(name, ConfigDef.Type.STRING, displayName)
        .byDefault(Choices.nameOf(byDefault))
        .oneOf(Choices.of(byDefault.getDeclaringClass()));
  }

  /** A key being declared. */
  public final class Key {
    private final String name;
    private final ConfigDef.Type type;
    private final String displayName;
    private @Nullable Object defaultValue;
    private @Nullable Validator validator;
    private @Nullable Choices choices;
    private Importance importance = Importance.MEDIUM;
    private boolean required;

    private Key(String name, ConfigDef.Type type, String displayName) {
      this.name = name;
      this.type = type;
      this.displayName = displayName;
    }

    /** The key must be given, and not be empty. */
    public Key required() {
      required = true;
      return importance(Importance.HIGH);
    }

    public Key byDefault(Object value) {
      defaultValue = value;
      return this;
    }

    public Key importance(Importance importance) {
      this.importance = importance;
      return this;
    }

    /** The validator sees only values that are set. */
    public Key check(Validator validator) {
      this.validator = validator;
      return this;
    }

    public Key atLeast(long min) {
      return check(ConfigDef.Range.atLeast(min));
    }

    /** Allows and recommends these values alone; on a list key, as its elements. */
    public Key oneOf(Choices choices) {
      this.choices = choices;
      return check(choices);
    }

    public void define(String documentation) {
      long order = def.configKeys().values().stream().filter(k -> group.equals(k.group)).count();
      def.define(
          name,
          type,
          required ? ConfigDef.NO_DEFAULT_VALUE : defaultValue,
          new Check(required || defaultValue != null, required, validator),
          importance,
          documentation,
          group,
          (int) order + 1,
          type == ConfigDef.Type.STRING || type == ConfigDef.Type.LIST ? Width.LONG : Width.MEDIUM,
          displayName,
          choices);
    }
  }

  private record Check(boolean notNull, boolean notEmpty, @Nullable Validator validator)
      implements Validator {
    @Override
    public void ensureValid(String name, @Nullable Object value) {
      boolean empty = "".equals(value) || List.of().equals(value);
      if (value == null ? notNull : empty && notEmpty) {
        throw new ConfigException(name + " needs a value");
      }
      if (value != null && validator != null) {
        validator.ensureValid(name, value);
      }
    }

    /** What the generated reference shows as valid values. A lambda has nothing to say. */
    @Override
    public String toString() {
      return validator == null || validator.getClass().isSynthetic() ? "" : validator.toString();
    }
  }
}
