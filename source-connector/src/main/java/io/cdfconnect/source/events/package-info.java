/** The feed of events. */
@NullMarked
package io.cdfconnect.source.events;

import org.jspecify.annotations.NullMarked;
