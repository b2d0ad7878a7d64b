package io.cdfconnect.common.client;

import io.cdfconnect.common.client.Connection.ClientCredentials;
import io.cdfconnect.common.client.Connection.FixedToken;
import io.cdfconnect.common.client.FatalException.Culprit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one token that all of a client's threads use. */
sealed interface TokenSource {

  Token current() throws TransientFault, InterruptedException;

  /** Drops a token that CDF refused, and tells whether another can be had. */
  boolean replace(Token refused) throws InterruptedException;

  static TokenSource of(Connection.Login login, Transport transport) {
    if (login instanceof ClientCredentials credentials) {
      return new Renewing(new TokenIssuer(credentials, transport));
    }
    String token = ((FixedToken) login).token().value().strip();
    if (!Token.fitsHeader(token)) {
      throw new FatalException(
          Culprit.CREDENTIALS,
          "cdf.auth.token holds a space or a character that no token has. Give the token alone,"
              + " without \"Bearer\".");
    }
    return new Fixed(new Token(token));
  }

  /** A token from the config. */
  record Fixed(Token current) implements TokenSource {
    @Override
    public boolean replace(Token refused) {
      return false;
    }
  }

  /** Renews early, by one thread, while the others go on with the token that still holds. */
  final class Renewing implements TokenSource {
    private static final Logger log = LoggerFactory.getLogger(TokenSource.class);

    private final TokenIssuer issuer;
    private final ReentrantLock renewal = new ReentrantLock();
    private volatile @Nullable Token token;

    private Renewing(TokenIssuer issuer) {
      this.issuer = issuer;
    }

    @Override
    public Token current() throws TransientFault, InterruptedException {
      Token held = token;
      if (held != null && (!held.due() || (!held.expired() && renewal.isLocked()))) {
        return held;
      }
      renewal.lockInterruptibly();
      try {
        return renewIfDue();
      } finally {
        renewal.unlock();
      }
    }

    private Token renewIfDue() throws TransientFault {
      Token held = token;
      if (held != null && !held.due()) {
        return held;
      }
      try {
        Token fresh = issuer.issue();
        token = fresh;
        return fresh;
      } catch (TransientFault fault) {
        if (held == null || held.expired()) {
          throw fault;
        }
        log.warn("Could not renew the token, which still holds: {}", fault.getMessage());
        held.postponeRenewal();
        return held;
      }
    }

    @Override
    public boolean replace(Token refused) throws InterruptedException {
      renewal.lockInterruptibly();
      try {
        if (refused.equals(token)) {
          token = null;
        }
        return true;
      } finally {
        renewal.unlock();
      }
    }
  }
}
