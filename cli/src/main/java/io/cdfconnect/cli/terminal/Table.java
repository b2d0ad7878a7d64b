package io.cdfconnect.cli.terminal;

import java.util.ArrayList;
import java.util.List;

/** Aligns rows in columns. The last cell of a row may be of any length, and widens no column. */
public final class Table {
  /** One very long cell must not push every other row off the screen. */
  private static final int WIDEST_COLUMN = 60;

  private final List<List<String>> rows = new ArrayList<>();

  public Table add(String... cells) {
    return add(List.of(cells));
  }

  public Table add(List<String> cells) {
    rows.add(cells.stream().map(cell -> cell.replaceAll("\\s*\\R\\s*|\\t", " ")).toList());
    return this;
  }

  public List<String> lines() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], Math.min(WIDEST_COLUMN, row.get(i).length()));
      }
    }
    return rows.stream().map(row -> line(row, widths)).toList();
  }

  private static String line(List<String> row, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.size(); i++) {
      line.append(row.get(i)).append(" ".repeat(2 + Math.max(0, widths[i] - row.get(i).length())));
    }
    return line.toString().stripTrailing();
  }
}
