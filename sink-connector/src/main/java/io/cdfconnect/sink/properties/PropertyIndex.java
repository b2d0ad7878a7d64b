package io.cdfconnect.sink.properties;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.FieldNames;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the properties that a field's name means, in one reading of the definitions. */
final class PropertyIndex {
  /** Field names come from users' data, so only this many are remembered. */
  private static final int MAX_REMEMBERED = 10_000;

  /** How well a name fits a property. When two fields meet one property, the closer one wins. */
  enum Fit {
    NONE,
    /** Spelled alike to more than one property. */
    AMBIGUOUS,
    /** The same but for case, {@code _} and {@code -}. */
    ALIKE,
    /** Another name of the property: its identifier, or that with its container's in front. */
    ALIAS,
    /** The name that the sources give it. */
    EXACT
  }

  /**
   * One property.
   *
   * @param position its place among the properties of all the definitions
   * @param name its identifier, encoded once
   * @param origin the field of exactly its name, and the key that sets it
   */
  record Slot(int position, Property property, SerializableString name, Origin origin) {}

  /** One view or container, with its reference encoded once. */
  record Source(Definition definition, SerializableString reference, List<Slot> slots) {}

  /** A name means several slots when several containers have a property of that name. */
  record Match(Fit fit, List<Slot> slots) {}

  private final List<Definition> definitions;
  private final List<Source> sources = new ArrayList<>();
  private final Map<String, Match> byName = new HashMap<>();
  private final Map<String, List<Slot>> byFoldedName = new HashMap<>();
  private int size;

  PropertyIndex(List<Definition> definitions) {
    this.definitions = definitions;
    Map<String, List<Slot>> aliases = new HashMap<>();
    for (Definition definition : definitions) {
      List<Slot> slots = new ArrayList<>();
      for (Property property : definition.properties()) {
        String identifier = property.identifier();
        String field = FieldNames.of(property, definition.id(), definitions);
        Origin origin = new Origin(field, PropertyKeys.PROPERTY_PREFIX + field);
        Slot slot = new Slot(size++, property, new SerializedString(identifier), origin);
        slots.add(slot);
        byName.put(field, new Match(Fit.EXACT, List.of(slot)));
        add(aliases, identifier, slot);
        add(aliases, FieldNames.legal(identifier), slot);
        add(aliases, FieldNames.qualified(property, definition.id(), definitions), slot);
        add(byFoldedName, Fields.fold(identifier), slot);
        if (definitions.size() > 1) {
          add(byFoldedName, Fields.fold(definition.id().externalId() + identifier), slot);
        }
      }
      String reference = definition.id().toReference().toString();
      sources.add(new Source(definition, new SerializedString(reference), slots));
    }
    aliases.forEach((name, slots) -> byName.putIfAbsent(name, new Match(Fit.ALIAS, slots)));
  }

  List<Definition> definitions() {
    return definitions;
  }

  List<Source> sources() {
    return sources;
  }

  /** The number of slots. */
  int size() {
    return size;
  }

  /**
   * What a field's name means.
   *
   * @param unfamiliar is told of a name that no property has exactly, when it is first met
   */
  Match find(String name, Consumer<String> unfamiliar) {
    Match match = byName.get(name);
    if (match == null) {
      unfamiliar.accept(name);
      List<Slot> slots = byFoldedName.getOrDefault(Fields.fold(name), List.of());
      long meanings = slots.stream().map(slot -> slot.property().identifier()).distinct().count();
      match =
          new Match(meanings == 0 ? Fit.NONE : meanings == 1 ? Fit.ALIKE : Fit.AMBIGUOUS, slots);
      if (byName.size() < 3 * size + MAX_REMEMBERED && name.length() <= 512) {
        byName.put(name, match);
      }
    }
    return match;
  }

  /** Says why a name cannot be written, as a clause that follows it. */
  String explain(String name) {
    Match match = find(name, unused -> {});
    if (match.fit() == Fit.AMBIGUOUS) {
      return match.slots().stream()
          .map(slot -> slot.property().identifier())
          .distinct()
          .collect(joining(" or ", "could be the property ", ""));
    }
    if (match.fit() != Fit.NONE) {
      return "means a property that another field names more exactly";
    }
    if (definitions.stream().anyMatch(definition -> definition.connections().contains(name))) {
      return "is a connection of " + this + ", which is written as edges or from its other end";
    }
    List<String> identifiers =
        definitions.stream()
            .flatMap(d -> d.properties().stream())
            .map(Property::identifier)
            .toList();
    return "matches no property of "
        + this
        + Text.nearest(name, identifiers).map(near -> " (the nearest is " + near + ")").orElse("");
  }

  @Override
  public String toString() {
    return definitions.stream().map(d -> d.id().kind() + " " + d.id()).collect(joining(", "));
  }

  private static void add(Map<String, List<Slot>> index, String name, Slot slot) {
    List<Slot> slots = index.computeIfAbsent(name, unused -> new ArrayList<>());
    if (!slots.contains(slot)) {
      slots.add(slot);
    }
  }
}
