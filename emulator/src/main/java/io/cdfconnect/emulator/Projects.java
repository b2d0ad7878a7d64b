package io.cdfconnect.emulator;

import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.TokenIssuer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The emulator's projects and logins. */
final class Projects {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]*");

  private final String baseUrl;
  private final TokenIssuer issuer = new TokenIssuer();
  private final Map<String, EmulatedProject> byName = new ConcurrentHashMap<>();
  private final AtomicInteger unnamed = new AtomicInteger();

  Projects(String baseUrl) {
    this.baseUrl = baseUrl;
  }

  String baseUrl() {
    return baseUrl;
  }

  TokenIssuer issuer() {
    return issuer;
  }

  @Nullable EmulatedProject find(String name) {
    return byName.get(name);
  }

  /** The first of a login's projects, whose clock its token calls show. */
  @Nullable EmulatedProject homeOf(@Nullable Login login) {
    return login == null || login.projects().isEmpty() ? null : find(login.projects().get(0));
  }

  EmulatedProject getOrCreate(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "A project's name has letters, digits, '-' and '_' only, unlike '" + name + "'");
    }
    return byName.computeIfAbsent(
        name,
        unused ->
            new EmulatedProject(
                name, baseUrl, issuer.add(name + "-client", name + "-secret").join(name)));
  }

  EmulatedProject create() {
    String name;
    do {
      name = "project-" + unnamed.incrementAndGet();
    } while (byName.containsKey(name));
    return getOrCreate(name);
  }

  void remove(String name) {
    byName.remove(name);
  }

  Login addLogin(String clientId, String secret, List<String> projectNames) {
    projectNames.forEach(this::getOrCreate);
    Login login = issuer.add(clientId, secret);
    projectNames.forEach(login::join);
    return login;
  }
}
