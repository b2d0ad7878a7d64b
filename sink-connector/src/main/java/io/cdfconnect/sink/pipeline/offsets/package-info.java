/** Tracks each message until it is settled, and says which offsets may be committed. */
@NullMarked
package io.cdfconnect.sink.pipeline.offsets;

import org.jspecify.annotations.NullMarked;
