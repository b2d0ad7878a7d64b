/** File metadata. */
@NullMarked
package io.cdfconnect.emulator.files;

import org.jspecify.annotations.NullMarked;
