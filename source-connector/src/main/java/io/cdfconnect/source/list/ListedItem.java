package io.cdfconnect.source.list;

import io.cdfconnect.source.feed.Change;

/**
 * One version of an item that CDF listed, with the Kafka key and value that it was converted to.
 *
 * @param id what stays the same between versions: a number, or a row's key
 * @param updated its {@code lastUpdatedTime}
 * @param digest a hash of its content, which tells apart two versions from one millisecond
 */
public record ListedItem(Object id, long updated, int digest, Change change) {}
