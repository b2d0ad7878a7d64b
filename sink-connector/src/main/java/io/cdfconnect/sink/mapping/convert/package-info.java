/** Finds fields in a Jackson tree, and converts their values without loss. */
@NullMarked
package io.cdfconnect.sink.mapping.convert;

import org.jspecify.annotations.NullMarked;
