/** The target that writes nodes and edges to a data model. */
@NullMarked
package io.cdfconnect.sink.instances;

import org.jspecify.annotations.NullMarked;
