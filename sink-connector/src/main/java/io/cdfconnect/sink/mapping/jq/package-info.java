/** Runs jq programs on messages, within bounds, with jackson-jq. */
@NullMarked
package io.cdfconnect.sink.mapping.jq;

import org.jspecify.annotations.NullMarked;
