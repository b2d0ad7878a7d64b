package io.cdfconnect.common.model;

import io.cdfconnect.common.config.KeyException;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The keys that name a stream or containers, which sinks and sources spell alike. */
public final class ModelKeys {
  public static final String STREAM = "cdf.stream";
  public static final String CONTAINERS = "cdf.containers";
  public static final String INSTANCE_TYPE = "cdf.instance.type";

  public static final Parsed VIEW_ID = new Parsed("space:externalId/version", ViewId::parse);

  private ModelKeys() {}

  public static KeyGroup.Key streamKey(KeyGroup group) {
    return group
        .key(STREAM, ConfigDef.Type.STRING, "Stream")
        .required()
        .check(new Parsed("a stream's external id", Identifiers::stream));
  }

  public static KeyGroup.Key containersKey(KeyGroup group) {
    return group
        .key(CONTAINERS, ConfigDef.Type.LIST, "Containers")
        .check(new Parsed("space:externalId", ContainerId::parse));
  }

  /** The containers, each once; empty if the key is unset. */
  public static List<ContainerId> containers(AbstractConfig config) {
    List<String> given = config.getList(CONTAINERS);
    return given == null ? List.of() : given.stream().map(ContainerId::parse).distinct().toList();
  }

  /** Throws a {@link KeyException} if the config names more containers than a request may. */
  public static void requireAtMostContainers(AbstractConfig config, int most) {
    if (containers(config).size() > most) {
      throw new KeyException(CONTAINERS, "CDF takes at most " + most + " containers here");
    }
  }

  /** Throws a {@link KeyException} unless all the containers are for records. */
  public static void requireForRecords(List<Definition> containers) {
    for (Definition container : containers) {
      if (!container.holdsRecords()) {
        throw new KeyException(
            CONTAINERS,
            "the " + container.describeUse() + "; a stream needs one with usedFor=record");
      }
    }
  }
}
