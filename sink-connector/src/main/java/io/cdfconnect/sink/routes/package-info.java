/** Routes, by which one sink maps and writes each of its topics in a way of its own. */
@NullMarked
package io.cdfconnect.sink.routes;

import org.jspecify.annotations.NullMarked;
