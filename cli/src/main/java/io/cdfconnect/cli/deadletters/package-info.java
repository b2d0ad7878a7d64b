/** The dead-letters command, which counts a sink's dead letters and puts them back. */
@NullMarked
package io.cdfconnect.cli.deadletters;

import org.jspecify.annotations.NullMarked;
