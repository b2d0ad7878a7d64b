package io.cdfconnect.sink.events;

import io.cdfconnect.sink.events.EventsSink.OnMissingAsset;
import org.jspecify.annotations.Nullable;

/**
 * What the config says of an event's links. Each write has its own, since routes share requests.
 *
 * @param defaultDataSet the id of {@code cdf.data.set}
 */
record LinkSettings(OnMissingAsset onMissingAsset, @Nullable Long defaultDataSet) {}
