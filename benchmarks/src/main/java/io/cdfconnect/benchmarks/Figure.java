package io.cdfconnect.benchmarks;

import java.util.Locale;

/** Something that a run can measure. */
enum Figure {
  RATE("Rate", "%,.0f", " items/s"),
  CPU("Worker CPU", "%.2f", " us/item"),
  REQUEST_RATE("Requests", "%.1f", "/s"),
  FILL("Request fill", "%.1f", "% full"),
  THROTTLED("Calls", "%.1f", "% throttled"),
  P99("Latency", "%.0f", " ms p99"),
  HEAP("Live heap", "%.0f", " MiB"),
  HEAP_GROWTH("Of that, the task's", "%.0f", " MiB more");

  final String title;
  private final String format;
  private final String unit;

  Figure(String title, String format, String unit) {
    this.title = title;
    this.format = format;
    this.unit = unit;
  }

  String format(double value) {
    return String.format(Locale.ROOT, format, value);
  }

  String withUnit(double value) {
    return format(value) + unit;
  }
}
