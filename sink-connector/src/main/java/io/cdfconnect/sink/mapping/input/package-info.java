/** The input stages: gzip, text, the input format and jq turn a Kafka message into items. */
@NullMarked
package io.cdfconnect.sink.mapping.input;

import org.jspecify.annotations.NullMarked;
