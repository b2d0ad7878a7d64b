package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The OPC UA status codes that datapoints carry. */
final class StatusCodes {
  private static final int UNCERTAIN = 0x4000_0000;
  private static final int BAD = 0x8000_0000;

  /** The info type "data value", which the limit and historian bits need. */
  private static final int DATA_VALUE = 0x400;

  private static final Map<String, Integer> CODES =
      Map.ofEntries(
          Map.entry("Good", 0),
          Map.entry("GoodClamped", 0x0030_0000),
          Map.entry("GoodLocalOverride", 0x0096_0000),
          Map.entry("GoodEntryInserted", 0x00A2_0000),
          Map.entry("GoodEntryReplaced", 0x00A3_0000),
          Map.entry("GoodNoData", 0x00A5_0000),
          Map.entry("Uncertain", UNCERTAIN),
          Map.entry("UncertainNoCommunicationLastUsableValue", 0x408F_0000),
          Map.entry("UncertainLastUsableValue", 0x4090_0000),
          Map.entry("UncertainSubstituteValue", 0x4091_0000),
          Map.entry("UncertainInitialValue", 0x4092_0000),
          Map.entry("UncertainSensorNotAccurate", 0x4093_0000),
          Map.entry("UncertainEngineeringUnitsExceeded", 0x4094_0000),
          Map.entry("UncertainSubNormal", 0x4095_0000),
          Map.entry("Bad", BAD),
          Map.entry("BadUnexpectedError", 0x8001_0000),
          Map.entry("BadInternalError", 0x8002_0000),
          Map.entry("BadCommunicationError", 0x8005_0000),
          Map.entry("BadTimeout", 0x800A_0000),
          Map.entry("BadNoCommunication", 0x8031_0000),
          Map.entry("BadWaitingForInitialData", 0x8032_0000),
          Map.entry("BadOutOfRange", 0x803C_0000),
          Map.entry("BadConfigurationError", 0x8089_0000),
          Map.entry("BadNotConnected", 0x808A_0000),
          Map.entry("BadDeviceFailure", 0x808B_0000),
          Map.entry("BadSensorFailure", 0x808C_0000),
          Map.entry("BadOutOfService", 0x808D_0000),
          Map.entry("BadNoData", 0x809B_0000),
          Map.entry("BadDataLost", 0x809D_0000));
  private static final Map<Integer, String> SYMBOLS =
      CODES.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));

  private StatusCodes() {}

  /** The code that a status means, as 32 unsigned bits. */
  static int resolve(@Nullable Long code, @Nullable String symbol) {
    if (code != null && !valid(code)) {
      throw badRequest("Invalid status code");
    }
    if (symbol == null) {
      return code == null ? 0 : code.intValue();
    }
    Integer named = CODES.get(symbol);
    if (named == null) {
      throw badRequest("Invalid status code symbol");
    }
    if (code != null && !symbol(code.intValue()).equals(symbol)) {
      throw badRequest("Mismatch between status code and symbol");
    }
    return code == null ? named : code.intValue();
  }

  private static boolean valid(long code) {
    return code >= 0
        && code < 0xC000_0000L
        && (code & 0x3000_3860) == 0
        && ((code & 0x3FF) == 0 || (code & DATA_VALUE) != 0);
  }

  /** The code's name, or that of its category where the emulator does not know it. */
  static String symbol(int code) {
    String category = isBad(code) ? "Bad" : isUncertain(code) ? "Uncertain" : "Good";
    return SYMBOLS.getOrDefault(code & 0xFFFF_0000, category);
  }

  static boolean isBad(int code) {
    return (code & BAD) != 0;
  }

  static boolean isUncertain(int code) {
    return (code & UNCERTAIN) != 0;
  }
}
