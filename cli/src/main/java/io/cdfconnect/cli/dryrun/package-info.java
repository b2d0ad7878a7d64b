/** The try command, which shows what messages would write. */
@NullMarked
package io.cdfconnect.cli.dryrun;

import org.jspecify.annotations.NullMarked;
