/** Extraction pipelines and their runs. */
@NullMarked
package io.cdfconnect.emulator.extpipes;

import org.jspecify.annotations.NullMarked;
