/** What every emulated API is made of: requests, replies, errors, routes and shape rules. */
@NullMarked
package io.cdfconnect.emulator.api;

import org.jspecify.annotations.NullMarked;
