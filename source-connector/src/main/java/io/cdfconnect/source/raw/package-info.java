/** The feed of RAW rows. */
@NullMarked
package io.cdfconnect.source.raw;

import org.jspecify.annotations.NullMarked;
