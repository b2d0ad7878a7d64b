/** Small clients for Kafka and for Connect's REST API. */
@NullMarked
package io.cdfconnect.sandbox.client;

import org.jspecify.annotations.NullMarked;
