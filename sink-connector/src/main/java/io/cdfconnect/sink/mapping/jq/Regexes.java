package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * The base of the builtins on regular expressions. They run on Java's engine, since its steps can
 * be counted through the text that it reads. jackson-jq's engine can only be timed.
 */
final class Regexes {
  private static final int MAX_PATTERN_LENGTH = 4096;
  private static final int MAX_CACHED = 64;

  /** Matches nothing, but asks for the text's length, so a loop that reads no text counts too. */
  private static final String COUNT = "(?=)";

  private static final Pattern SYNTAX =
      Pattern.compile(
          "\\\\k<(?<reference>\\w+)>|\\\\Q.*?(?:\\\\E|$)|\\\\[pPx]\\{[^}]*}|\\\\."
              + "|(?<set>\\[\\^?+]?+(?:\\[:\\w+:]|\\\\.|[^]])*+])"
              + "|\\(\\?P?<(?<name>\\w+)>|(?<group>\\((?!\\?))|\\(\\?[a-z-]*\\)"
              + "|(?<branch>\\(\\?(?:<?[=!]|>|[a-z-]*:)|\\||(?:[*+?]|\\{\\d+,?\\d*})[?+]?)",
          Pattern.DOTALL);
  private static final Pattern IN_SET = Pattern.compile("\\\\.|\\[:(\\w+):]|[\\[&]");
  private static final Pattern HUGE_COUNT = Pattern.compile("\\{\\d{6}");
  private static final Map<List<String>, Compiled> CACHE = new ConcurrentHashMap<>();

  /** A group without a name has the empty one. */
  private record Compiled(Pattern pattern, List<String> groupNames) {}

  private record CountedText(String text, JqBudget budget) implements CharSequence {
    @Override
    public int length() {
      budget.step(1);
      return text.length();
    }

    @Override
    public char charAt(int index) {
      budget.step(1);
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      budget.allocate(ValueSizes.text(end - start));
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  private Regexes() {}

  static void addTo(FunctionTable table) {
    table.value("_match_impl/3", Regexes::match);
  }

  /** The arguments are the pattern, the flags, and whether only to test for a match. */
  private static JsonNode match(JsonNode in, JsonNode[] args, JqBudget budget) throws JqError {
    String text = Texts.text(in);
    String flags = args[1].isNull() ? "" : Texts.text(args[1]);
    Compiled regex = compile(Texts.text(args[0]), flags, budget);
    Matcher matcher =
        regex.pattern.matcher(new CountedText(text, budget)).useTransparentBounds(true);
    ArrayNode matches = JsonNodeFactory.instance.arrayNode();
    while (matcher.find()) {
      if (flags.contains("n") && matcher.start() == matcher.end()) {
        continue;
      }
      if (args[2].booleanValue()) {
        return BooleanNode.TRUE;
      }
      ArrayNode captures = describe(matcher, 0, text, matches, budget).putArray("captures");
      for (int group = 1; group <= matcher.groupCount(); group++) {
        String name = regex.groupNames.get(group - 1);
        describe(matcher, group, text, captures, budget).put("name", name.isEmpty() ? null : name);
      }
      if (!flags.contains("g")) {
        break;
      }
    }
    return args[2].booleanValue() ? BooleanNode.FALSE : matches;
  }

  private static ObjectNode describe(
      Matcher matcher, int group, String text, ArrayNode list, JqBudget budget) {
    int start = matcher.start(group);
    budget.allocate(ValueSizes.OBJECT + 4 * ValueSizes.FIELD + ValueSizes.ARRAY);
    budget.scan(Math.max(0, start));
    return list.addObject()
        .put("offset", start < 0 ? -1 : text.codePointCount(0, start))
        .put("length", start < 0 ? 0 : text.codePointCount(start, matcher.end(group)))
        .put("string", matcher.group(group));
  }

  private static Compiled compile(String regex, String flags, JqBudget budget) throws JqError {
    if (regex.length() > MAX_PATTERN_LENGTH) {
      throw JqError.bound("uses a regular expression of over %,d characters", MAX_PATTERN_LENGTH);
    }
    // The cost is the same whether or not the cache has it, so that a replay counts the same.
    budget.step(regex.length() + (long) flags.length());
    List<String> key = List.of(regex, flags);
    Compiled compiled = CACHE.get(key);
    if (compiled == null) {
      try {
        List<String> names = new ArrayList<>();
        compiled = new Compiled(Pattern.compile(translate(regex, names), options(flags)), names);
      } catch (PatternSyntaxException e) {
        throw new JqError(regex + " is not a valid regular expression: " + e.getDescription());
      }
      if (CACHE.size() >= MAX_CACHED) {
        CACHE.clear();
      }
      CACHE.put(key, compiled);
    }
    return compiled;
  }

  private static int options(String flags) throws JqError {
    if (!flags.matches("[gnixsp]{0,16}")) {
      throw JqError.expected("flags among g, i, x, n, s and p", TextNode.valueOf(flags));
    }
    return Pattern.UNICODE_CHARACTER_CLASS
        | Pattern.UNIX_LINES
        | (flags.contains("i") ? Pattern.CASE_INSENSITIVE : 0)
        | (flags.contains("x") ? Pattern.COMMENTS : 0)
        | (flags.contains("p") ? Pattern.DOTALL : 0);
  }

  /** Java allows no underscore in a group's name, and has its own syntax within brackets. */
  private static String translate(String regex, List<String> names) {
    if (HUGE_COUNT.matcher(regex).find()) {
      throw new PatternSyntaxException("a repeat count is too large", regex, -1);
    }
    Matcher part = SYNTAX.matcher(regex);
    StringBuilder java = new StringBuilder();
    while (part.find()) {
      String replacement = part.group();
      if (part.group("name") != null || part.group("group") != null) {
        names.add(Objects.requireNonNullElse(part.group("name"), ""));
        replacement = "(" + COUNT;
      } else if (part.group("branch") != null) {
        replacement += COUNT;
      } else if (part.group("reference") != null && names.contains(part.group("reference"))) {
        replacement = "(?:\\" + (names.indexOf(part.group("reference")) + 1) + ")";
      } else if (part.group("set") != null) {
        replacement = "[" + IN_SET.matcher(replacement.substring(1)).replaceAll(Regexes::inSet);
      }
      part.appendReplacement(java, Matcher.quoteReplacement(replacement));
    }
    return part.appendTail(java).toString();
  }

  private static String inSet(MatchResult part) {
    String java = part.group().length() == 1 ? "\\" + part.group() : part.group();
    return Matcher.quoteReplacement(part.group(1) == null ? java : "\\p{Is" + part.group(1) + "}");
  }
}
