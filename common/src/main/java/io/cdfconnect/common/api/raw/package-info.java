/** The API of RAW tables and their rows. */
@NullMarked
package io.cdfconnect.common.api.raw;

import org.jspecify.annotations.NullMarked;
