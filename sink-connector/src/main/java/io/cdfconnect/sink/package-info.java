/** The sink connectors, and the task that they share. */
@NullMarked
package io.cdfconnect.sink;

import org.jspecify.annotations.NullMarked;
