package io.cdfconnect.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/** Keeps a copy of what the tests' logger prints to standard error, until it is closed. */
final class LogCapture extends OutputStream {
  private final PrintStream original = System.err;
  private final ByteArrayOutputStream copy = new ByteArrayOutputStream();

  LogCapture() {
    System.setErr(new PrintStream(this, true, UTF_8));
  }

  /** The messages that were logged at this level, such as WARN. */
  List<String> messages(String level) {
    return copy.toString(UTF_8)
        .lines()
        .filter(line -> line.contains("] " + level + " io.cdfconnect."))
        .map(line -> line.substring(line.indexOf(" - ") + 3))
        .toList();
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    original.write(bytes, offset, length);
    copy.write(bytes, offset, length);
  }

  @Override
  public void close() {
    System.setErr(original);
  }
}
