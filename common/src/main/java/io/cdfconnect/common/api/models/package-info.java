/** The data modeling APIs: views and containers, instances, streams and records. */
@NullMarked
package io.cdfconnect.common.api.models;

import org.jspecify.annotations.NullMarked;
