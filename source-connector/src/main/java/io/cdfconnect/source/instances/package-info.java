/** Reads the changes to the nodes or edges of views. */
@NullMarked
package io.cdfconnect.source.instances;

import org.jspecify.annotations.NullMarked;
