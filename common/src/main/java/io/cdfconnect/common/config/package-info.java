/** Declaring config keys, and the connection keys that every connector has. */
@NullMarked
package io.cdfconnect.common.config;

import org.jspecify.annotations.NullMarked;
