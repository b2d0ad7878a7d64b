package io.cdfconnect.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** The result of a command, for a person or for a program. */
public interface Report {
  List<String> lines();

  JsonNode json();

  /** A number with its noun, such as "1 message" or "2 messages". */
  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
