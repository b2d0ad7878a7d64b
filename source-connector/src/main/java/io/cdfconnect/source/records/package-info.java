/** Reads the changes to a stream's records. */
@NullMarked
package io.cdfconnect.source.records;

import org.jspecify.annotations.NullMarked;
