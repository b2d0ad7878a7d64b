/** Calls to CDF: transport, login, throttling, retries and the three classes of fault. */
@NullMarked
package io.cdfconnect.common.client;

import org.jspecify.annotations.NullMarked;
