/** Reads a connector's config file as a worker would. */
@NullMarked
package io.cdfconnect.cli.config;

import org.jspecify.annotations.NullMarked;
