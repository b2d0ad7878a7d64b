package io.cdfconnect.benchmarks;

import java.util.Locale;

/** One line of the table: a figure beside its baseline, and whether it meets its target. */
record Verdict(
    String subject, String measured, String baseline, String ratio, String target, boolean met) {

  /** A figure and what it is compared with. */
  record Comparison(String subject, Figure figure, double value, double base, String baseName) {
    Verdict atLeast(double ratio) {
      return verdict("at least " + plain(ratio), value / base >= ratio);
    }

    Verdict atMost(double ratio) {
      return verdict("at most " + plain(ratio), value / base <= ratio);
    }

    private Verdict verdict(String target, boolean met) {
      return new Verdict(
          subject,
          figure.withUnit(value),
          figure.withUnit(base) + " (" + baseName + ")",
          String.format(Locale.ROOT, "%.2f", value / base),
          target,
          met);
    }

    private static String plain(double number) {
      return Double.toString(number).replaceAll("\\.0$", "");
    }
  }

  static Comparison compare(Measurement subject, Figure figure, double base, String baseName) {
    return new Comparison(subject.name(), figure, subject.median(figure), base, baseName);
  }

  static Comparison compare(Measurement subject, Figure figure, Measurement base, String baseName) {
    return compare(subject, figure, base.median(figure), baseName);
  }
}
