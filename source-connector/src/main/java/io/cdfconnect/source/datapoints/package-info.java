/** The datapoints feed: a subscription's changes and, if asked for, its members' history. */
@NullMarked
package io.cdfconnect.source.datapoints;

import org.jspecify.annotations.NullMarked;
