package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.thisptr.jackson.jq.Expression;
import net.thisptr.jackson.jq.Function;
import net.thisptr.jackson.jq.Scope;
import net.thisptr.jackson.jq.VersionRange;
import net.thisptr.jackson.jq.Versions;
import net.thisptr.jackson.jq.internal.JsonQueryFunction;
import org.jspecify.annotations.Nullable;

/**
 * The functions that a program can call. A function of jackson-jq that is written in Java is here
 * only if it was added with its cost, so nothing reads the clock or the environment. Those written
 * in jq are counted like any program.
 */
final class Builtins {
  private record Definition(List<String> parameters, String body) {}

  private static final Pattern DEFINITION =
      Pattern.compile("^def (@?\\w+)(?:\\((.*?)\\))?:(.*?);$", Pattern.MULTILINE | Pattern.DOTALL);
  private static final FunctionTable TABLE = new FunctionTable();
  private static final Map<String, Definition> DEFINITIONS = new HashMap<>();

  static {
    Streams.addTo(TABLE);
    Values.addTo(TABLE);
    MathFunctions.addTo(TABLE);
    Texts.addTo(TABLE);
    Regexes.addTo(TABLE);
    Dates.addTo(TABLE);
    try {
      readLibraryDefinitions();
      readOwnDefinitions();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Builtins() {}

  /** Finds a function by {@code name/arity}. One that is written in jq is compiled on first use. */
  static synchronized @Nullable Function find(String signature) {
    Definition definition = DEFINITIONS.get(signature);
    if (TABLE.get(signature) == null && definition != null) {
      // The function is listed before its body is compiled, since the body may call it.
      Expression[] body = new Expression[1];
      TABLE.put(
          signature,
          new JsonQueryFunction(
              "builtin " + signature,
              definition.parameters,
              (scope, in, path, output, required) ->
                  body[0].apply(scope, in, path, output, required),
              Scope.newEmptyScope()));
      Source source = new Source(definition.body);
      body[0] =
          new Rewriter(new Names(source, Set.of(), Builtins::find))
              .body(definition.parameters, source.parse());
    }
    return TABLE.get(signature);
  }

  static Set<String> writtenInJq() {
    return DEFINITIONS.keySet();
  }

  private static void readLibraryDefinitions() throws IOException {
    String json = read(Scope.class, "jq.json").replaceAll("(?m)^#.*", "");
    for (JsonNode function : new ObjectMapper().readTree(json).path("functions")) {
      JsonNode versions = function.path("version");
      if (!versions.isTextual()
          || VersionRange.valueOf(versions.asText()).contains(Versions.JQ_1_6)) {
        define(
            function.path("name").asText(),
            function.path("args").valueStream().map(JsonNode::asText).toList(),
            function.path("body").asText());
      }
    }
  }

  private static void readOwnDefinitions() throws IOException {
    Matcher found = DEFINITION.matcher(read(Builtins.class, "builtins.jq").replace("\r", ""));
    while (found.find()) {
      String parameters = found.group(2);
      define(
          found.group(1),
          parameters == null ? List.of() : List.of(parameters.split("; ", -1)),
          found.group(3));
    }
  }

  private static void define(String name, List<String> parameters, String body) {
    DEFINITIONS.put(name + "/" + parameters.size(), new Definition(parameters, body));
  }

  private static String read(Class<?> beside, String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
