/** JSON that keeps every digit. */
@NullMarked
package io.cdfconnect.common.json;

import org.jspecify.annotations.NullMarked;
