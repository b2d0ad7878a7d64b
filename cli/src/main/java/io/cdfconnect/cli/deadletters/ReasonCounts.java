package io.cdfconnect.cli.deadletters;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Counts dead letters by reason. Reasons that differ only in their values count as one. */
final class ReasonCounts {
  private static final List<Pattern> VALUES =
      Stream.of(
              // A missing field is another fault than a wrong value in it.
              "(?<=\" is )(?!missing;).*?(?=; expected )",
              "(?<=^The item, ).*(?=, has no )",
              "(?<=x-request-id )[^\\s)]+",
              "(?<!Field |Column )(?<=^|[\\s(\\[=:])(\"[^\"]*\"|'[^']*')",
              "\\b\\d[\\w.:+-]*")
          .map(Pattern::compile)
          .toList();

  /** The dead letters that share a reason. */
  record Group(long count, DeadLetter newest) {}

  private final Map<String, Group> groups = new LinkedHashMap<>();

  void add(DeadLetter letter) {
    groups.merge(
        withoutValues(letter.reason()),
        new Group(1, letter),
        (old, one) -> new Group(old.count() + 1, letter));
  }

  /** The largest comes first. */
  List<Group> groups() {
    return groups.values().stream().sorted(Comparator.comparing(Group::count).reversed()).toList();
  }

  static String withoutValues(String reason) {
    String rest = reason;
    for (Pattern value : VALUES) {
      rest = value.matcher(rest).replaceAll("_");
    }
    return rest;
  }
}
