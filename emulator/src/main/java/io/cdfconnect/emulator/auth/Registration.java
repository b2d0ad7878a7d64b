package io.cdfconnect.emulator.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What the token issuer asks of one client id. At first it takes every method and any scope. */
public final class Registration {
  /** How a client proves who it is. */
  public enum Method {
    /** The secret, in the form. */
    FORM,
    /** The secret, in a Basic header. */
    BASIC,
    /** An assertion that is signed with the key of a registered certificate. */
    CERTIFICATE,
    /** A token from {@link #federatedToken}. */
    FEDERATED
  }

  private final String clientId;
  private final List<X509Certificate> certificates = new CopyOnWriteArrayList<>();
  private final Set<String> usedAssertionIds = ConcurrentHashMap.newKeySet();
  private final AtomicInteger refusals = new AtomicInteger();
  private volatile Set<Method> methods = Set.of(Method.values());
  private volatile @Nullable String scope;

  Registration(String clientId) {
    this.clientId = clientId;
  }

  /** Makes the issuer refuse every other method. */
  public Registration takeOnly(Method... allowed) {
    methods = Set.copyOf(List.of(allowed));
    return this;
  }

  /** Makes the issuer refuse a request that does not ask for exactly this scope. */
  public Registration requireScope(String required) {
    scope = required;
    return this;
  }

  /** Registers a PEM certificate, beside any earlier ones. */
  public Registration addCertificate(String pem) {
    try {
      certificates.add(
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8))));
      return this;
    } catch (CertificateException e) {
      throw new IllegalArgumentException("The text is not a PEM certificate", e);
    }
  }

  /** A token such as Kubernetes writes to a pod's file, which logs in as this client id. */
  public String federatedToken(Duration lifetime) {
    return Federation.mint(clientId, lifetime);
  }

  /** How many token requests the issuer has refused. */
  public int refusals() {
    return refusals.get();
  }

  String clientId() {
    return clientId;
  }

  boolean takes(Method method) {
    return methods.contains(method);
  }

  boolean takesScope(String asked) {
    String required = scope;
    return required == null || required.equals(asked);
  }

  List<X509Certificate> certificates() {
    return certificates;
  }

  /** Notes an assertion's {@code jti}, and tells whether it is new. */
  boolean firstUseOf(String assertionId) {
    return usedAssertionIds.add(assertionId);
  }

  void countRefusal() {
    refusals.incrementAndGet();
  }
}
