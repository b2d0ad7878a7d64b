package io.cdfconnect.common.api.timeseries;

import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import java.util.List;
import java.util.Map;

/**
 * One page of changes from a datapoint subscription.
 *
 * @param updates in the order that CDF applied them
 * @param added series that joined; their order against {@code removed} and the updates is unknown
 * @param cursors the next cursor of each partition that was read
 * @param bytes the size of the reply
 */
public record SubscriptionPage(
    List<SeriesUpdate> updates,
    List<Series> added,
    List<Series> removed,
    Map<Integer, String> cursors,
    boolean hasNext,
    long bytes) {}
