/** What several CDF APIs share: listing, lookups by id, and requests of many items. */
@NullMarked
package io.cdfconnect.common.api;

import org.jspecify.annotations.NullMarked;
