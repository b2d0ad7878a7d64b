package io.cdfconnect.cli.dryrun;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Makes messages of files or of standard input, and holds the options for that. */
final class FileInput {
  private static final Path STANDARD_INPUT = Path.of("-");

  @Option(
      names = "--as",
      order = 1,
      paramLabel = "FORM",
      description =
          "lines, message (a whole file is one message) or base64 (lines whose value is base64)."
              + " Without it, lines or message is chosen by the content.")
  private @Nullable InputForm form;

  @Option(
      names = "--key",
      order = 3,
      paramLabel = "KEY",
      description = "The key of each message that has none.")
  private @Nullable String key;

  @Option(
      names = "--header",
      order = 4,
      paramLabel = "NAME=VALUE",
      description = "A header of every message.")
  private List<String> headers = new ArrayList<>();

  @Option(
      names = "--timestamp",
      order = 5,
      paramLabel = "TIME",
      description = "Kafka's timestamp, as ISO 8601 or epoch milliseconds. The default is now.")
  private @Nullable String timestamp;

  boolean hasOptions() {
    return form != null || key != null || !headers.isEmpty() || timestamp != null;
  }

  /** Says in {@code notes} how each file was cut, so that a wrong guess cannot go unseen. */
  List<InputMessage> read(
      List<Path> files, String topic, boolean isCsv, Terminal terminal, List<String> notes) {
    long time = time();
    List<InputMessage> messages = new ArrayList<>();
    for (Path file : files.isEmpty() ? List.of(STANDARD_INPUT) : files) {
      byte[] bytes = bytes(file, terminal);
      String name = file.equals(STANDARD_INPUT) ? "standard input" : file.toString();
      List<InputForm.Part> parts = formOf(name, bytes, isCsv, notes).cut(bytes);
      if (bytes.length == 0 || parts.isEmpty()) {
        throw new WrongCallException("There is no message in " + name + ".");
      }
      for (InputForm.Part part : parts) {
        messages.add(
            new InputMessage(
                label(name, part, files.size() > 1), record(topic, messages.size(), time, part)));
      }
    }
    return messages;
  }

  private InputForm formOf(String name, byte[] bytes, boolean isCsv, List<String> notes) {
    if (form != null) {
      return form;
    }
    Optional<String> sign = InputForm.signOfOneMessage(bytes, isCsv);
    if (sign.isPresent()) {
      notes.add(
          "All of %s is read as one message, because %s. --as lines cuts it into lines."
              .formatted(name, sign.get()));
      return InputForm.MESSAGE;
    }
    if (InputForm.LINES.cut(bytes).size() > 1) {
      notes.add(
          "Each line of %s is read as a message. --as message reads it whole.".formatted(name));
    }
    return InputForm.LINES;
  }

  private static String label(String name, InputForm.Part part, boolean severalFiles) {
    if (severalFiles) {
      return part.line() == 0 ? name : name + ":" + part.line();
    }
    return part.line() == 0 ? "1" : "line " + part.line();
  }

  private ConsumerRecord<byte[], byte[]> record(
      String topic, long offset, long time, InputForm.Part part) {
    return new ConsumerRecord<>(
        topic,
        0,
        offset,
        time,
        TimestampType.CREATE_TIME,
        ConsumerRecord.NULL_SIZE,
        ConsumerRecord.NULL_SIZE,
        part.key() == null && key != null ? key.getBytes(UTF_8) : part.key(),
        part.value(),
        headers(),
        Optional.empty());
  }

  private Headers headers() {
    Headers all = new RecordHeaders();
    for (String header : headers) {
      String[] parts = header.split("=", 2);
      if (parts.length < 2) {
        throw new WrongCallException("--header takes NAME=VALUE.");
      }
      all.add(parts[0], parts[1].getBytes(UTF_8));
    }
    return all;
  }

  private long time() {
    if (timestamp == null) {
      return System.currentTimeMillis();
    }
    try {
      return timestamp.matches("\\d{1,18}")
          ? Long.parseLong(timestamp)
          : Instant.parse(timestamp).toEpochMilli();
    } catch (DateTimeParseException e) {
      throw new WrongCallException(
          "--timestamp takes epoch milliseconds, or a time such as 2026-01-31T12:00:00Z.");
    }
  }

  private static byte[] bytes(Path file, Terminal terminal) {
    try {
      if (!file.equals(STANDARD_INPUT)) {
        return Files.readAllBytes(file);
      }
      if (terminal.in().available() == 0) {
        terminal.tell("Reading messages from standard input. End it with Ctrl-D.");
      }
      return terminal.in().readAllBytes();
    } catch (IOException e) {
      throw WrongCallException.unreadable(file, e);
    }
  }
}
