/** The one source task: it reads any feed into a bounded queue and keeps its offsets. */
@NullMarked
package io.cdfconnect.source.polling;

import org.jspecify.annotations.NullMarked;
