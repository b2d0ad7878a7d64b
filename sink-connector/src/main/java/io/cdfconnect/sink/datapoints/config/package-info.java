/** Defines and reads the datapoints sink's own keys. */
@NullMarked
package io.cdfconnect.sink.datapoints.config;

import org.jspecify.annotations.NullMarked;
