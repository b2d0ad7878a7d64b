package io.cdfconnect.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.common.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;

/** The streams and variables of the process. Everything is printed here, so no secret gets out. */
public final class Terminal {
  /** A message from a topic must not be able to send commands to the user's terminal. */
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private final InputStream in;
  private final PrintStream out;
  private final PrintStream err;
  private final Map<String, String> variables;
  private final Secrets secrets = new Secrets();
  private boolean json;

  public Terminal(
      InputStream in, OutputStream out, OutputStream err, Map<String, String> variables) {
    this.in = in;
    this.out = new PrintStream(out, true, UTF_8);
    this.err = new PrintStream(err, true, UTF_8);
    this.variables = variables;
  }

  public static Terminal ofProcess() {
    return new Terminal(System.in, System.out, System.err, System.getenv());
  }

  public InputStream in() {
    return in;
  }

  public Map<String, String> variables() {
    return variables;
  }

  public Secrets secrets() {
    return secrets;
  }

  /** Makes standard output one JSON document. */
  public void useJson() {
    json = true;
  }

  /** Prints the command's result in the form that the user has asked for. */
  public void show(Report report) {
    if (json) {
      out.println(secrets.hide(report.json()).toPrettyString());
    } else {
      report.lines().forEach(this::print);
    }
  }

  /** Prints a line on standard output. */
  public void print(String line) {
    out.println(printable(line));
  }

  /** Prints what is no part of the result, such as a question, on standard error. */
  public void tell(String text) {
    err.println(printable(text));
  }

  /** Says why the command ends without a result. */
  public void fail(String reason) {
    tell(reason);
    if (json) {
      out.println(secrets.hide(Json.object().put("error", reason)).toPrettyString());
    }
  }

  /** Asks a question. Anything but yes, also the end of the input, is no. */
  public boolean confirm(String question) {
    tell(question + " [y/N]");
    try {
      String answer = new BufferedReader(new InputStreamReader(in, UTF_8)).readLine();
      return answer != null && answer.strip().matches("(?i)y|yes");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String printable(String text) {
    return CONTROL.matcher(secrets.hide(text)).replaceAll(" ");
  }
}
