/** Files, ports, JSON and waiting, with failures that read well on a terminal. */
@NullMarked
package io.cdfconnect.sandbox.io;

import org.jspecify.annotations.NullMarked;
