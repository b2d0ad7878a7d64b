/** One small typed class for each CDF API. */
@NullMarked
package io.cdfconnect.common.api;

import org.jspecify.annotations.NullMarked;
