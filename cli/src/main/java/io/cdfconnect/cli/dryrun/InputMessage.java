package io.cdfconnect.cli.dryrun;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A message as a worker would get it from Kafka.
 *
 * @param label tells the user where it came from, such as "line 3"
 */
record InputMessage(String label, ConsumerRecord<byte[], byte[]> record) {}
