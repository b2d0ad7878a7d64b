package io.cdfconnect.sink.mapping.input;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.jq.JqProgram;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The config keys that say how a message's bytes become items. */
public final class InputKeys {
  public static final String ENCODING = "cdf.input.encoding";
  public static final String FORMAT = "cdf.input.format";
  public static final String JQ = "cdf.jq";
  static final String CSV_COLUMNS = "cdf.csv.columns";
  static final String CSV_SEPARATOR = "cdf.csv.separator";

  private InputKeys() {}

  /** Defines the keys for a sink that takes these formats. */
  public static void define(ConfigDef def, List<InputFormat> formats) {
    KeyGroup keys = new KeyGroup(def, "Input");
    keys.key(FORMAT, ConfigDef.Type.STRING, "Input format")
        .byDefault(InputFormat.JSON.toString())
        .oneOf(new Choices(formats.stream().map(InputFormat::toString).toList()))
        .importance(ConfigDef.Importance.HIGH)
        .define(
            "What the messages hold. json also takes bare values, and whatever the converter has"
                + " parsed. Gzip is unpacked in every format.");
    keys.key(JQ, ConfigDef.Type.STRING, "jq program")
        .check(new Parsed("a jq program", InputKeys::checkJq))
        .define(
            "A jq program that turns each document, or each item of a named format, into items."
                + " No output is a counted skip.");
    keys.key(ENCODING, ConfigDef.Type.STRING, "Encoding")
        .byDefault("UTF-8")
        .check(new Parsed("a Java charset", InputKeys::checkEncoding))
        .define(
            "The encoding of bytes that have no byte-order mark, such as windows-1252 or UTF-16LE."
                + " It needs ByteArrayConverter.");
    keys.key(CSV_COLUMNS, ConfigDef.Type.LIST, "CSV columns")
        .define("The names of the columns. Without it, each message's first line gives them.");
    keys.key(CSV_SEPARATOR, ConfigDef.Type.STRING, "CSV separator")
        .check(new Parsed("one character, or tab", CsvRows::separator))
        .define(
            "What stands between the fields. Without it, the sink takes the comma, semicolon or tab that the"
                + " first line holds. A line that holds several of them is a bad message.");
    keys.key(DecimalSeparator.KEY, ConfigDef.Type.STRING, "Decimal separator")
        .oneOf(Choices.of(".", ","))
        .define(
            "The decimal sign of numbers that come as text. The other mark may then group"
                + " thousands. Without it, text such as 1,5 is not read as a number.");
  }

  /** Finds the keys that would have no effect, or that contradict each other. */
  public static void checkCombinations(AbstractConfig config, Findings findings) {
    List<String> columns = columns(config);
    if (InputFormat.of(config) != InputFormat.CSV) {
      if (!columns.isEmpty() || CsvRows.separator(config.getString(CSV_SEPARATOR)) != null) {
        String key = columns.isEmpty() ? CSV_SEPARATOR : CSV_COLUMNS;
        findings.add(key, key + " needs " + FORMAT + "=csv.");
      }
    } else if (columns.contains("") || Set.copyOf(columns).size() < columns.size()) {
      findings.add(CSV_COLUMNS, "Give each column a name of its own.");
    }
  }

  static List<String> columns(AbstractConfig config) {
    return Objects.requireNonNullElse(config.getList(CSV_COLUMNS), List.of());
  }

  private static void checkJq(String program) {
    if (!program.isEmpty()) {
      JqProgram.compile(program, JqStage.VARIABLES);
    }
  }

  private static void checkEncoding(String name) {
    try {
      var unused = Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "expected a charset that Java knows, such as UTF-8, windows-1252 or UTF-16LE", e);
    }
  }
}
