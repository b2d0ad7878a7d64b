/** The target that creates, updates and deletes events. */
@NullMarked
package io.cdfconnect.sink.events;

import org.jspecify.annotations.NullMarked;
