/** The API that creates, updates and deletes events. */
@NullMarked
package io.cdfconnect.common.api.events;

import org.jspecify.annotations.NullMarked;
