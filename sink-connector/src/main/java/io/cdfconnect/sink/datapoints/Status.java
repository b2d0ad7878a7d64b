package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.mapping.Convert;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Numbers;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An OPC UA status, by code, symbol or both. Only the three categories are known here: CDF decides
 * which finer ones exist.
 */
record Status(@Nullable Long code, @Nullable String symbol) {
  static final Status GOOD = new Status(0L, null);
  static final Status UNCERTAIN = new Status(0x4000_0000L, null);
  static final Status BAD = new Status(0x8000_0000L, null);

  /** In the order of a code's top two bits. */
  private static final List<Status> CATEGORIES = List.of(GOOD, UNCERTAIN, BAD);

  private static final List<String> CATEGORY_NAMES = List.of("Good", "Uncertain", "Bad");
  private static final int CATEGORY_SHIFT = 30;
  private static final int MAX_SYMBOL = 200;

  /** Reads a symbol, a code, or an object with either. Null when the value gives no status. */
  static @Nullable Status read(@Nullable Object value, Origin origin) {
    if (!Fields.isObject(value)) {
      return readScalar(value, origin);
    }
    Object code = Fields.get(value, "code");
    Object symbol = Fields.get(value, "symbol");
    if (Fields.isAbsent(code) && Fields.isAbsent(symbol) && Fields.count(value) > 0) {
      throw refuse(value, origin);
    }
    Status byCode = readScalar(code, origin);
    Status bySymbol = readScalar(symbol, origin);
    if (byCode == null || bySymbol == null || byCode.equals(bySymbol)) {
      return byCode == null ? bySymbol : byCode;
    }
    if (byCode.category() != bySymbol.category() || !(symbol instanceof String text)) {
      throw origin.refuse(symbol, "a symbol that agrees with the code " + code);
    }
    return new Status(byCode.code, text);
  }

  boolean isBad() {
    return category() == 2;
  }

  /** Whether it is plain Good, Uncertain or Bad, which CDF is sure to take. */
  boolean isCategory() {
    return CATEGORIES.contains(this);
  }

  @Override
  public String toString() {
    if (symbol != null) {
      return code == null ? symbol : symbol + " (" + code + ")";
    }
    return isCategory() ? CATEGORY_NAMES.get(category()) : String.valueOf(code);
  }

  private int category() {
    if (code != null) {
      return (int) (code >>> CATEGORY_SHIFT);
    }
    for (int i = 0; symbol != null && i < CATEGORY_NAMES.size(); i++) {
      if (symbol.startsWith(CATEGORY_NAMES.get(i))) {
        return i;
      }
    }
    return -1;
  }

  private static @Nullable Status readScalar(@Nullable Object value, Origin origin) {
    if (!Fields.isGiven(value) || "".equals(value)) {
      return null;
    }
    if (value instanceof String given && Numbers.read(given) == null) {
      String symbol = given.strip();
      for (int i = 0; i < CATEGORY_NAMES.size(); i++) {
        if (symbol.equalsIgnoreCase(CATEGORY_NAMES.get(i))) {
          return CATEGORIES.get(i);
        }
      }
      Status status = new Status(null, Convert.text(symbol, origin));
      if (status.category() < 0 || symbol.length() > MAX_SYMBOL) {
        throw refuse(value, origin);
      }
      return status;
    }
    if (Numbers.read(value) == null) {
      throw refuse(value, origin);
    }
    long given = Convert.int64(value, origin);
    // Avro and Java have no unsigned int, so a Bad code may come as a negative one.
    long code = given < 0 && given >= Integer.MIN_VALUE ? given & 0xFFFF_FFFFL : given;
    if (code >>> CATEGORY_SHIFT >= CATEGORIES.size()) {
      throw refuse(value, origin);
    }
    return new Status(code, null);
  }

  private static BadMessageException refuse(@Nullable Object value, Origin origin) {
    return origin.refuse(
        value,
        "an OPC UA status: a code, or a symbol that begins with Good, Uncertain or Bad",
        "If the field means something else, set "
            + DatapointsConfig.STATUS
            + " to another field, or to "
            + DatapointsConfig.NO_STATUS);
  }
}
