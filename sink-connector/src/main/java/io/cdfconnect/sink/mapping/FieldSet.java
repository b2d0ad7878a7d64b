package io.cdfconnect.sink.mapping;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks up several fields in one pass over an object, by the rules of {@link Fields#get}. That is
 * quicker than asking for each, since proving one absent takes a pass of its own.
 */
public final class FieldSet {
  private static final Object AMBIGUOUS = new Object();

  private final String[] names;
  private final Object[] allAbsent;

  public FieldSet(String... names) {
    this.names = names.clone();
    allAbsent = new Object[names.length];
    Arrays.fill(allAbsent, Fields.ABSENT);
  }

  /** The position under which {@link Found#get} has this field. */
  public int slot(String name) {
    int slot = exactSlot(name);
    if (slot < 0) {
      throw new IllegalArgumentException(name + " is not among " + Arrays.toString(names));
    }
    return slot;
  }

  public Found read(@Nullable Object object) {
    Found found = new Found(object);
    Fields.forEach(object, found);
    return found;
  }

  /** Among so few names a scan is quicker than hashing. */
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
  public final class Found implements Fields.Visitor {
    private final @Nullable Object object;
    private final @Nullable Object[] values = allAbsent.clone();
    private boolean others;

    private Found(@Nullable Object object) {
      this.object = object;
    }

    /** The field's value, or {@link Fields#ABSENT}. */
    public @Nullable Object get(int slot) {
      Object value = values[slot];
      return value == AMBIGUOUS ? Fields.get(object, names[slot]) : value;
    }

    /** Whether every field of the object is in the set. */
    public boolean coversObject() {
      return !others;
    }

    @Override
    public void visit(String name, @Nullable Object value) {
      int exact = exactSlot(name);
      int slot = exact >= 0 ? exact : looseSlot(name);
      if (slot < 0) {
        others = true;
      } else if (values[slot] == Fields.ABSENT) {
        values[slot] = value;
      } else {
        values[slot] = AMBIGUOUS;
        others = true;
      }
    }
  }
}
