/** The cdf-connect command, which runs the code of the connectors without a worker. */
@NullMarked
package io.cdfconnect.cli;

import org.jspecify.annotations.NullMarked;
