/** The check command, which validates a config step by step without a worker. */
@NullMarked
package io.cdfconnect.cli.check;

import org.jspecify.annotations.NullMarked;
