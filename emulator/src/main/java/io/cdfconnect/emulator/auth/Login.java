package io.cdfconnect.emulator.auth;

import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
  private volatile Access access = Access.ALL;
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
    access = new Access(access.granted().and(anyOf(capabilities).negate()), access.scopes());
    return this;
  }

  /** Leaves the login with these capabilities and no others. */
  public synchronized Login grantOnly(String... capabilities) {
    access = new Access(anyOf(capabilities), Map.of());
    return this;
  }

  public synchronized Login grantAll() {
    access = Access.ALL;
    return this;
  }

  /**
   * Limits a capability to some spaces (the data modeling lists) or data set ids (the others).
   *
   * @throws IllegalArgumentException if the emulator would not enforce such a scope
   */
  public synchronized Login scope(String capability, String... members) {
    String name = capability.toLowerCase(Locale.ROOT);
    boolean byDataSet =
        name.matches("(assets|datasets|events|files|sequences|timeseries)acl:\\w+")
            && Stream.of(members).allMatch(id -> id.matches("\\d{1,16}"));
    if (!byDataSet && !name.matches("datamodel(instance)?sacl:\\w+")) {
      throw new IllegalArgumentException(
          "%s cannot be limited to %s: data modeling takes spaces, and classic resources take data set ids"
              .formatted(capability, List.of(members)));
    }
    Map<String, Set<String>> scopes = new HashMap<>(access.scopes());
    scopes.put(name, Set.copyOf(List.of(members)));
    access = new Access(access.granted(), Map.copyOf(scopes));
    return this;
  }

  /**
   * Leaves the login with what Cognite's own group for an extractor has: instances in one space,
   * the core model and its units to read, and classic series in these data sets. It can neither see
   * the space itself nor inspect its token.
   */
  public synchronized Login grantOnlyAsExtractor(String space, String... dataSetIds) {
    String[] classic = {"datasetsAcl:READ", "timeSeriesAcl:READ", "timeSeriesAcl:WRITE"};
    String[] others = {
      "extractionrunsAcl:WRITE", Access.READ_MODELS, Access.READ_INSTANCES, Access.WRITE_INSTANCES
    };
    access = new Access(anyOf(classic).or(anyOf(others)), Map.of());
    Stream.of(classic).forEach(capability -> scope(capability, dataSetIds));
    return scope(Access.READ_MODELS, "cdf_cdm", "cdf_extraction_extensions")
        .scope(Access.READ_INSTANCES, space, "cdf_cdm_units")
        .scope(Access.WRITE_INSTANCES, space);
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
    Access.require(capabilities.stream().allMatch(access::has));
  }

  public Access access() {
    return access;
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
