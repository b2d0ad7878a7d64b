package io.cdfconnect.sandbox.cli;

import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.io.SandboxException;
import java.util.ArrayList;
import java.util.List;

/** A command's arguments. Each is taken once, and {@link #end()} refuses what is left. */
public final class Arguments {
  private final List<String> rest = new ArrayList<>();

  /** Options are written {@code --name value} or {@code --name=value}. */
  public Arguments(List<String> arguments) {
    for (String argument : arguments) {
      rest.addAll(argument.startsWith("--") ? List.of(argument.split("=", 2)) : List.of(argument));
    }
  }

  /** The next plain argument. Take the options first. */
  public String word(String what) {
    if (rest.isEmpty() || rest.get(0).startsWith("--")) {
      throw new SandboxException("Missing: " + what + ". See bin/sandbox help.");
    }
    return rest.remove(0);
  }

  public String text(String option, String fallback) {
    int at = rest.indexOf(option);
    if (at < 0) {
      return fallback;
    }
    if (at + 1 == rest.size()) {
      throw new SandboxException(option + " needs a value.");
    }
    rest.remove(at);
    return rest.remove(at);
  }

  public int number(String option, int fallback, int least, int most) {
    String text = text(option, Integer.toString(fallback));
    if (!text.matches("\\d{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
      throw new SandboxException(
          "%s takes a whole number from %d to %d, not \"%s\"."
              .formatted(option, least, most, text));
    }
    return Integer.parseInt(text);
  }

  int port(String option, int fallback) {
    return number(option, fallback, 1, 65535);
  }

  int freePort(String option, int fallback) {
    int port = port(option, fallback);
    if (!Ports.isFree(port)) {
      throw new SandboxException(
          "Port %d on %s is taken. Stop what is using it, or choose another with %s."
              .formatted(port, Ports.LOOPBACK, option));
    }
    return port;
  }

  public void end() {
    if (!rest.isEmpty()) {
      throw new SandboxException(
          "Not understood: " + String.join(" ", rest) + ". See bin/sandbox help.");
    }
  }
}
