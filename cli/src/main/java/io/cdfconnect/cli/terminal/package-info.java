/** What the commands print and ask, with every secret hidden. */
@NullMarked
package io.cdfconnect.cli.terminal;

import org.jspecify.annotations.NullMarked;
