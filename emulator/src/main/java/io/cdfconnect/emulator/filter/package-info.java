/** CDF's filter language, which several APIs share with small differences. */
@NullMarked
package io.cdfconnect.emulator.filter;

import org.jspecify.annotations.NullMarked;
