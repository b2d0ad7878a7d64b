/** Logins, their capabilities, and the OAuth2 token issuer. */
@NullMarked
package io.cdfconnect.emulator.auth;

import org.jspecify.annotations.NullMarked;
