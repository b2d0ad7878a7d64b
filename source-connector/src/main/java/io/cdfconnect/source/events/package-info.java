/** Reads a project's events. */
@NullMarked
package io.cdfconnect.source.events;

import org.jspecify.annotations.NullMarked;
