/** What the sinks and the sources share. */
@NullMarked
package io.cdfconnect.common;

import org.jspecify.annotations.NullMarked;
