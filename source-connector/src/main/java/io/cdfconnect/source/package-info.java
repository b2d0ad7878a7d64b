/** The source connectors that users name in {@code connector.class}. */
@NullMarked
package io.cdfconnect.source;

import org.jspecify.annotations.NullMarked;
