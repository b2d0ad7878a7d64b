/** A small plant's data, sent from Kafka to CDF and back through the files in config-examples. */
@NullMarked
package io.cdfconnect.sandbox.demo;

import org.jspecify.annotations.NullMarked;
