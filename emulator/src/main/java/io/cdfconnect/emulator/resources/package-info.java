/** What CDF's classic resources have in common: ids, create, update, delete and lagging lists. */
@NullMarked
package io.cdfconnect.emulator.resources;

import org.jspecify.annotations.NullMarked;
