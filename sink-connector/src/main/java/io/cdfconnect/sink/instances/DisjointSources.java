package io.cdfconnect.sink.instances;

import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.sink.properties.PropertyKeys;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The views and containers of a task's routes whose patches to one instance may travel as one item.
 * CDF does not say which source of an item wins when two write to one container, so each container
 * belongs to the first source that reaches it. Patches through any other go in a later request.
 */
final class DisjointSources {
  private final Map<String, DefinitionId> sourceByContainer = new HashMap<>();
  private final Set<DefinitionId> sources = new HashSet<>();

  /** A mapper passes the same list for every item, until it reads changed definitions. */
  private final IdentityHashMap<List<Definition>, Boolean> answers = new IdentityHashMap<>();

  /** Adds the definitions of one route, and returns true, unless they overlap with another's. */
  boolean admit(List<Definition> definitions) {
    return answers.computeIfAbsent(definitions, this::claim);
  }

  private boolean claim(List<Definition> definitions) {
    Map<String, DefinitionId> wanted = new HashMap<>();
    Set<DefinitionId> all = new HashSet<>(sources);
    for (Definition definition : definitions) {
      all.add(definition.id());
      for (Property property : definition.properties()) {
        String container = property.storedAs().replaceFirst("\\.[^.]*$", "");
        if (!sourceByContainer.getOrDefault(container, definition.id()).equals(definition.id())) {
          return false;
        }
        wanted.put(container, definition.id());
      }
    }
    if (all.size() > PropertyKeys.MAX_SOURCES) {
      return false;
    }
    sources.addAll(all);
    sourceByContainer.putAll(wanted);
    return true;
  }
}
