package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.HttpUrl;

/**
 * The one place that decides whether a fault is transient, fatal or a refusal of the content. Each
 * method returns a transient fault and throws the others.
 */
final class Faults {
  private static final Pattern FULL_QUOTA =
      Pattern.compile(
          "quota (is |has been )?(exceeded|reached|full)|(exceed(s|ed)?|reached) (\\w+ ){0,4}quota",
          Pattern.CASE_INSENSITIVE);

  private Faults() {}

  static boolean isTransient(int status) {
    return status == 408 || status == 429 || status >= 500;
  }

  /** Sorts an error reply. A 401 gets here only once a new token has not helped. */
  static TransientFault of(CdfRequest request, CdfError error) {
    int status = error.status();
    if (request.exposes(error)) {
      throw new RefusedException(request.toString(), error);
    }
    String what = "CDF answered " + request + " with " + error + ". ";
    if (status == 401) {
      throw new FatalException(
          Culprit.PROJECT,
          what
              + "Check that the login belongs to a group in cdf.project, and that its token is"
              + " meant for cdf.base.url (cdf.auth.scopes, cdf.auth.audience) and has not expired.");
    }
    if (status == 403) {
      throw new FatalException(what + grant(request));
    }
    if (isTransient(status) || error.autoRetryable() || request.retries(error)) {
      return TransientFault.of(Culprit.BASE_URL, error);
    }
    if (status < 400) {
      throw new FatalException(
          Culprit.BASE_URL,
          what + "Redirects are not followed, to keep the token safe: check cdf.base.url.");
    }
    if (status == 402 || FULL_QUOTA.matcher(error.message()).find()) {
      throw new FatalException(what + "A quota is full: free some of it, or have it raised.");
    }
    if (status == 400 || status == 409 || status == 413 || status == 422) {
      throw new RefusedException(request.toString(), error);
    }
    throw new FatalException(
        what + "Check cdf.base.url and cdf.project, and that the resource exists.");
  }

  /** Sorts a failure to get any reply from the host that {@code culprit} names. */
  static TransientFault of(IOException failure, HttpUrl url, Culprit culprit) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ProxyLogin.Refused) {
        throw new FatalException(
            Culprit.PROXY,
            "The proxy refused the login (HTTP 407). Check cdf.proxy.url, cdf.proxy.username and"
                + " cdf.proxy.password.");
      }
      if (cause instanceof CertificateException || cause instanceof SSLPeerUnverifiedException) {
        throw new FatalException(
            Culprit.TRUSTSTORE,
            "The certificate of %s is not trusted: %s. For a private CA, set cdf.ssl.truststore.location."
                .formatted(url.host(), failure.getMessage()));
      }
    }
    return new TransientFault(culprit, "no reply from " + url.host() + ": " + failure);
  }

  private static String grant(CdfRequest request) {
    if (request.capabilities().isEmpty()) {
      return "Check the login's capabilities in cdf.project.";
    }
    return request.capabilities().stream()
        .map(Capability::toString)
        .collect(
            Collectors.joining(
                " and ",
                "The login needs ",
                " in cdf.project, with a scope that covers this data."));
  }
}
