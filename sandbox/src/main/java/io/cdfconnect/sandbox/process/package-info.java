/** Child JVMs that never outlive their parent. */
@NullMarked
package io.cdfconnect.sandbox.process;

import org.jspecify.annotations.NullMarked;
