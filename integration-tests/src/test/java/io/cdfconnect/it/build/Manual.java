package io.cdfconnect.it.build;

import io.cdfconnect.sandbox.io.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the pages under docs, in the source tree or in the zip. */
record Manual(Path root) {
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!https?:)([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

  /** Each link to a file or heading that does not exist, as "page: target". */
  List<String> brokenLinks() {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (String target : find(RELATIVE_LINK, page).toList()) {
        if (!exists(page, target)) {
          broken.add(page.getFileName() + ": " + target);
        }
      }
    }
    return broken;
  }

  private List<Path> pages() {
    return Stream.concat(Stream.of(root.resolve("README.md")), pagesIn(root.resolve("docs")))
        .toList();
  }

  private static Stream<Path> pagesIn(Path path) {
    return path.toString().endsWith(".md")
        ? Stream.of(path)
        : Disk.list(path).stream().flatMap(Manual::pagesIn);
  }

  private static boolean exists(Path page, String target) {
    String[] parts = target.split("#", 2);
    Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(file)
        && (parts.length == 1
            || find(HEADING, file).map(Manual::anchor).anyMatch(parts[1]::equals));
  }

  /** As GitHub spells it. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static Stream<String> find(Pattern pattern, Path page) {
    String prose = CODE_BLOCK.matcher(Disk.read(page)).replaceAll("");
    return pattern.matcher(prose).results().map(match -> match.group(1));
  }
}
