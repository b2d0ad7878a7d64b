package io.cdfconnect.sandbox.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.io.SandboxException;
import java.io.IOException;

/** Runs a short command that ends by itself. */
public final class Tool {
  private Tool() {}

  /** Returns what the command printed, or fails with it. */
  public static String run(ProcessBuilder command) {
    String line = String.join(" ", command.command());
    try {
      Process process = command.redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new SandboxException("This command failed: " + line + "\n" + output);
      }
      return output;
    } catch (IOException e) {
      throw new SandboxException("Could not run " + line, e);
    }
  }
}
