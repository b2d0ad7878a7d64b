/** What a feed of CDF changes tells the polling task, and what it is given in return. */
@NullMarked
package io.cdfconnect.source.feed;

import org.jspecify.annotations.NullMarked;
