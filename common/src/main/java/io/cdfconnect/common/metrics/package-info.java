/** What a task counts, and how an operator reads it. */
@NullMarked
package io.cdfconnect.common.metrics;

import org.jspecify.annotations.NullMarked;
