package io.cdfconnect.sink.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.properties.PropertyIndex.Fit;
import io.cdfconnect.sink.properties.PropertyIndex.Match;
import io.cdfconnect.sink.properties.PropertyIndex.Slot;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which value of one item goes to which property, and which fields are left over. */
final class Assignment {
  private final PropertyIndex index;
  private final Consumer<String> doubts;
  private final JsonNode[] values;
  private final @Nullable Origin[] origins;
  private final Fit[] fits;
  private final List<String> leftOver = new ArrayList<>();
  private boolean anyFieldMet;

  Assignment(PropertyIndex index, Consumer<String> doubts) {
    this.index = index;
    this.doubts = doubts;
    values = new JsonNode[index.size()];
    origins = new Origin[index.size()];
    fits = new Fit[index.size()];
    Arrays.fill(values, Fields.ABSENT);
    Arrays.fill(fits, Fit.NONE);
  }

  /** Gives a field to the properties of its name. */
  void field(String name, JsonNode value) {
    Match match = index.find(name, doubts);
    boolean placed = false;
    if (match.fit() != Fit.AMBIGUOUS) {
      for (Slot slot : match.slots()) {
        placed |= place(slot, match.fit(), name, value);
      }
    }
    if (placed) {
      anyFieldMet = true;
    } else {
      leftOver.add(name);
    }
  }

  /** Lets a template overrule the fields. */
  void template(PropertyTemplate template, Item item) {
    for (Slot slot : template.slots()) {
      values[slot.position()] = template.find(item, slot);
      origins[slot.position()] = template.template().origin();
    }
  }

  /** The value, null, or {@link Fields#ABSENT}. */
  JsonNode value(Slot slot) {
    return values[slot.position()];
  }

  Origin origin(Slot slot) {
    Origin origin = origins[slot.position()];
    return origin != null ? origin : slot.origin();
  }

  List<String> leftOver() {
    return leftOver;
  }

  boolean anyFieldMet() {
    return anyFieldMet;
  }

  private boolean place(Slot slot, Fit fit, String name, JsonNode value) {
    int position = slot.position();
    int closer = fit.compareTo(fits[position]);
    if (closer < 0) {
      return false;
    }
    if (fits[position] != Fit.NONE) {
      String rival = origin(slot).field();
      if (closer == 0) {
        throw new BadMessageException(
            "Fields %s and %s could both be the property %s. Remove or rename one."
                .formatted(Excerpt.of(rival), Excerpt.of(name), slot.property().identifier()));
      }
      leftOver.add(rival);
    }
    values[position] = value;
    fits[position] = fit;
    origins[position] = fit == Fit.EXACT ? null : new Origin(name, slot.origin().key());
    return true;
  }
}
