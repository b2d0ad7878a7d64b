/** The commands of bin/sandbox. */
@NullMarked
package io.cdfconnect.sandbox.cli;

import org.jspecify.annotations.NullMarked;
