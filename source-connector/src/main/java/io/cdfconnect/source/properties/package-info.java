/** What the records and instances feeds share: typed properties, and the rules of a sync. */
@NullMarked
package io.cdfconnect.source.properties;

import org.jspecify.annotations.NullMarked;
