/** A small HTTP/1.1 server that can misbehave on purpose. */
@NullMarked
package io.cdfconnect.emulator.server;

import org.jspecify.annotations.NullMarked;
