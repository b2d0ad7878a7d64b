package io.cdfconnect.emulator.auth;

import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * A client id with its secret, projects, capabilities and tokens. It may do everything at first.
 */
public final class Login {
  private final String clientId;
  private final String secret;
  private final String fixedToken = newToken();
  private final Faults faults = new Faults();
  private final Set<String> projects = new CopyOnWriteArraySet<>();
  private final Map<String, Long> tokenDeadlines = new ConcurrentHashMap<>();
  private final AtomicInteger tokensIssued = new AtomicInteger();
  private volatile Predicate<String> granted = capability -> true;
  private volatile Duration tokenLifetime = Duration.ofHours(1);
  private volatile boolean echoesSecret;

  Login(String clientId, String secret) {
    this.clientId = clientId;
    this.secret = secret;
  }

  public String clientId() {
    return clientId;
  }

  public String secret() {
    return secret;
  }

  /** A bearer token that never expires. */
  public String fixedToken() {
    return fixedToken;
  }

  /** Faults of the token issuer, for this client id only. */
  public Faults faults() {
    return faults;
  }

  /** Gives access to a project. */
  public Login join(String project) {
    projects.add(project);
    return this;
  }

  public List<String> projects() {
    return List.copyOf(projects);
  }

  /** Takes capabilities away, named as in {@code timeSeriesAcl:WRITE}. */
  public synchronized Login deny(String... capabilities) {
    granted = granted.and(anyOf(capabilities).negate());
    return this;
  }

  /** Leaves the login with these capabilities and no others. */
  public synchronized Login grantOnly(String... capabilities) {
    granted = anyOf(capabilities);
    return this;
  }

  public synchronized Login grantAll() {
    granted = capability -> true;
    return this;
  }

  /** Makes token inspection answer 403. */
  public Login denyInspection() {
    return deny(TokenInspection.CAPABILITIES.toArray(String[]::new));
  }

  /** Sets how long later tokens last, in real time: clock jumps do not age them. */
  public Login tokenLifetime(Duration lifetime) {
    tokenLifetime = lifetime;
    return this;
  }

  Duration tokenLifetime() {
    return tokenLifetime;
  }

  /** Makes every token issued so far answer 401. */
  public void expireTokens() {
    tokenDeadlines.clear();
  }

  public int tokensIssued() {
    return tokensIssued.get();
  }

  /** The tokens that have been issued and not expired by hand, to look for in logs. */
  public Set<String> tokens() {
    return Set.copyOf(tokenDeadlines.keySet());
  }

  /** Makes the issuer refuse this client id, and repeat in its refusal the secret it was sent. */
  public Login refuseEchoingSecret(boolean on) {
    echoesSecret = on;
    return this;
  }

  /** Throws 403 unless the login has all of these capabilities. Like CDF, it does not say which. */
  public void require(List<String> capabilities) {
    if (!capabilities.stream().allMatch(this::may)) {
      throw new ApiException(
          403, "Resource not found. This may also be due to insufficient access rights.");
    }
  }

  boolean may(String capability) {
    return granted.test(capability);
  }

  boolean echoesSecret() {
    return echoesSecret;
  }

  String issueToken() {
    long now = System.nanoTime();
    String token = newToken();
    tokenDeadlines.put(token, now + tokenLifetime.toNanos());
    tokensIssued.incrementAndGet();
    return token;
  }

  boolean accepts(String token) {
    Long deadline = tokenDeadlines.get(token);
    return token.equals(fixedToken) || (deadline != null && deadline - System.nanoTime() > 0);
  }

  private static String newToken() {
    return "token-" + UUID.randomUUID();
  }

  private static Predicate<String> anyOf(String... capabilities) {
    List<String> names = List.of(capabilities);
    return capability -> names.stream().anyMatch(capability::equalsIgnoreCase);
  }
}
