/** Reaches a Kafka cluster without joining a group. */
@NullMarked
package io.cdfconnect.cli.kafka;

import org.jspecify.annotations.NullMarked;
