/**
 * The named input formats of the datapoints sink, most of which are jq programs among the
 * resources.
 */
@NullMarked
package io.cdfconnect.sink.mapping.formats;

import org.jspecify.annotations.NullMarked;
