package io.cdfconnect.sink.properties;

import io.cdfconnect.common.model.DefinitionId;
import io.cdfconnect.sink.mapping.MappingKeys;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;

/** The views or containers, and the fixed space if there is one, that a mapper's config names. */
public record ConfiguredModel(List<? extends DefinitionId> ids, Optional<String> space) {

  public static ConfiguredModel of(AbstractConfig config, List<? extends DefinitionId> ids) {
    return new ConfiguredModel(ids, MappingKeys.constantSpace(config));
  }
}
