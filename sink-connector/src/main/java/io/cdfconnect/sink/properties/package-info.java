/** Converts an item's fields by a view's or container's definition, for records and instances. */
@NullMarked
package io.cdfconnect.sink.properties;

import org.jspecify.annotations.NullMarked;
