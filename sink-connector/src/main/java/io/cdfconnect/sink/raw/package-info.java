/** The target that inserts, replaces and deletes RAW rows. */
@NullMarked
package io.cdfconnect.sink.raw;

import org.jspecify.annotations.NullMarked;
