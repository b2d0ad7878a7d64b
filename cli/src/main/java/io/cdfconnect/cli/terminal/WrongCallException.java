package io.cdfconnect.cli.terminal;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The command cannot do its work with the arguments, files or variables that it was given. */
public final class WrongCallException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public WrongCallException(String message) {
    super(message);
  }

  public static WrongCallException unreadable(Path file, IOException cause) {
    return new WrongCallException(
        cause instanceof NoSuchFileException
            ? "There is no file " + file + "."
            : "Cannot read " + file + ": " + cause);
  }
}
