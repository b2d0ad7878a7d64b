/** Helpers for messages that people read. */
@NullMarked
package io.cdfconnect.common.text;

import org.jspecify.annotations.NullMarked;
