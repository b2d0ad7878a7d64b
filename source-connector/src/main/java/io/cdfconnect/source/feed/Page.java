package io.cdfconnect.source.feed;

import java.util.List;

/**
 * The changes that one fetch found, which may be none. They are handed to Connect together and in
 * order.
 *
 * @param next the position once every change here is in Kafka; it may equal the one read from
 * @param caughtUp true when CDF had nothing more, so the task may rest before the next fetch
 * @param bytes the size of CDF's replies, by which the task caps its queue
 */
public record Page(List<Change> changes, Position next, boolean caughtUp, long bytes) {}
