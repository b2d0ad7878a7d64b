package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Looks up several fields in one pass over an object, by the rules of {@link Fields#get}. That is
 * quicker than asking for each, since proving one absent takes a pass of its own.
 */
public final class FieldSet {
  /** Names come from users' data, so only this many are remembered, and no long ones. */
  private static final int MAX_REMEMBERED = 2000;

  private static final int LONGEST_REMEMBERED = 100;

  private final String[] names;

  /** The slot of each name that has been met, since comparing spellings is slow. */
  private final Map<String, Integer> slots = new ConcurrentHashMap<>();

  public FieldSet(String... names) {
    this.names = names.clone();
  }

  /** The position under which {@link Found#get} has this field. */
  public int slot(String name) {
    int slot = exactSlot(name);
    if (slot < 0) {
      throw new IllegalArgumentException(name + " is not among " + Arrays.toString(names));
    }
    return slot;
  }

  /** Whether the set has a field of this name, or one that is spelled alike. */
  public boolean contains(String name) {
    return slotOf(name) >= 0;
  }

  public Found read(JsonNode object) {
    return new Found(object);
  }

  private int slotOf(String name) {
    Integer known = slots.get(name);
    if (known != null) {
      return known;
    }
    int exact = exactSlot(name);
    int slot = exact >= 0 ? exact : looseSlot(name);
    if (slots.size() >= MAX_REMEMBERED) {
      slots.clear();
    }
    if (name.length() <= LONGEST_REMEMBERED) {
      slots.put(name, slot);
    }
    return slot;
  }

  private int exactSlot(String name) {
    for (int slot = 0; slot < names.length; slot++) {
      if (names[slot].equals(name)) {
        return slot;
      }
    }
    return -1;
  }

  private int looseSlot(String name) {
    for (int slot = 0; slot < names.length; slot++) {
      if (Fields.alike(names[slot], name)) {
        return slot;
      }
    }
    return -1;
  }

  /** What one object holds under the set's names. */
  public final class Found {
    private final JsonNode object;
    private final @Nullable JsonNode[] values = new JsonNode[names.length];
    private boolean others;

    /** Whether two of the object's fields could be the same one of the set. */
    private boolean ambiguous;

    private Found(JsonNode object) {
      this.object = object;
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        int slot = slotOf(field.getKey());
        if (slot < 0) {
          others = true;
        } else {
          ambiguous |= values[slot] != null;
          values[slot] = field.getValue();
        }
      }
    }

    /** The field's value, or {@link Fields#ABSENT}. */
    public JsonNode get(int slot) {
      JsonNode value = values[slot];
      if (value == null) {
        return Fields.ABSENT;
      }
      return ambiguous ? Fields.get(object, names[slot]) : value;
    }

    /** Whether every field of the object is in the set, and none twice. */
    public boolean coversObject() {
      return !others && !ambiguous;
    }
  }
}
