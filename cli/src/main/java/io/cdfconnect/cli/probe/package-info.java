/** Tests the assumptions of docs/assumptions.md against a CDF project. */
@NullMarked
package io.cdfconnect.cli.probe;

import org.jspecify.annotations.NullMarked;
