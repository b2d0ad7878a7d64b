package io.cdfconnect.common.api.project;

import io.cdfconnect.common.api.ByIdsApi;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.text.Text;
import java.util.List;

/** Finds the data set that a connector is told to write into. */
public record DataSetsApi(CdfClient client) {
  public static final Capability READ = ByIdsApi.READ_DATA_SETS;

  /** The id of the data set that a config key names; a {@link FatalException} if there is none. */
  public long require(String externalId, String key) {
    Long id = ByIdsApi.dataSets(client).ids(List.of(externalId)).get(externalId);
    if (id == null) {
      throw new FatalException(
          "Project %s has no data set with external id %s that the login can see. Create it, or correct %s."
              .formatted(client.project(), Text.quote(externalId), key));
    }
    return id;
  }
}
