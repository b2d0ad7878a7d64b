/**
 * Reads a Kafka message, in whatever form it was sent, as items whose values convert without loss.
 */
@NullMarked
package io.cdfconnect.sink.mapping;

import org.jspecify.annotations.NullMarked;
