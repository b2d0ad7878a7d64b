/** What a running task of any connector holds. */
@NullMarked
package io.cdfconnect.common.runtime;

import org.jspecify.annotations.NullMarked;
