package io.cdfconnect.sink.datapoints.status;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of {@code cdf.status.scheme}, each of which gives a number its OPC UA status. */
public enum StatusScheme {
  OPCUA("an OPC UA status: a code, or a symbol that begins with Good, Uncertain or Bad"),
  OPCDA("an OPC DA quality, such as 192 for Good"),
  IGNITION("an Ignition quality code, such as 192 for Good"),
  BOOLEAN("true or 1 for Good, or false or 0 for Bad");

  /** The bits of an OPC UA code that are reserved, and so are zero. */
  private static final long RESERVED_BITS = 0x3000_3860L;

  /** The lowest ten bits of an OPC UA code mean something only beside this one. */
  private static final long DATA_VALUE = 0x400;

  /** The table of OPC UA Part 8, by the quality and sub-status bits of OPC DA. */
  private static final Map<Long, String> OPC_DA =
      Map.ofEntries(
          Map.entry(0x04L, "BadConfigurationError"),
          Map.entry(0x08L, "BadNotConnected"),
          Map.entry(0x0CL, "BadDeviceFailure"),
          Map.entry(0x10L, "BadSensorFailure"),
          Map.entry(0x14L, "BadOutOfService"),
          Map.entry(0x18L, "BadNoCommunication"),
          Map.entry(0x1CL, "BadOutOfService"),
          Map.entry(0x20L, "BadWaitingForInitialData"),
          Map.entry(0x44L, "UncertainLastUsableValue"),
          Map.entry(0x50L, "UncertainSensorNotAccurate"),
          Map.entry(0x54L, "UncertainEngineeringUnitsExceeded"),
          Map.entry(0x58L, "UncertainSubNormal"),
          Map.entry(0xD8L, "GoodLocalOverride"));

  private final String expected;

  StatusScheme(String expected) {
    this.expected = expected;
  }

  String expected() {
    return expected;
  }

  /** The status that a number means, or null if the scheme has no such number. */
  public @Nullable Status read(long number) {
    // Avro and Java have no unsigned int, so a code with its top bit set may be negative.
    long unsigned = number < 0 && number >= Integer.MIN_VALUE ? number & 0xFFFF_FFFFL : number;
    if (unsigned >>> 32 != 0) {
      return null;
    }
    return switch (this) {
      case OPCUA -> opcUa(unsigned);
      case OPCDA -> number >= Short.MIN_VALUE && number <= 0xFFFF ? opcDa(number) : null;
      case IGNITION -> ignition(unsigned);
      case BOOLEAN -> number == 1 ? Status.GOOD : number == 0 ? Status.BAD : null;
    };
  }

  private static @Nullable Status opcUa(long code) {
    boolean valid =
        code >>> 30 != 3
            && (code & RESERVED_BITS) == 0
            && ((code & 0x3FF) == 0 || (code & DATA_VALUE) != 0);
    return !valid ? null : code == 0 ? Status.GOOD : Status.of(code);
  }

  /** The low byte is two bits of quality, four of sub-status and two of limit. */
  private static @Nullable Status opcDa(long quality) {
    String category =
        switch ((int) (quality >> 6 & 3)) {
          case 0 -> "Bad";
          case 1 -> "Uncertain";
          case 3 -> "Good";
          default -> null;
        };
    if (category == null) {
      return null;
    }
    Status status = StatusNames.get(OPC_DA.getOrDefault(quality & 0xFC, category));
    long limit = quality & 3;
    return limit == 0
        ? status
        : Status.of(Objects.requireNonNull(status.code()) | DATA_VALUE | limit << 8);
  }

  /**
   * A whole code has its level in the top two bits. A sub-code alone shows the level by its range.
   * Ignition's reasons are its own, so only the level is kept.
   */
  private static @Nullable Status ignition(long code) {
    if (code >>> 30 != 0) {
      return code >>> 30 == 1 ? Status.UNCERTAIN : Status.BAD;
    }
    if (code < 256) {
      // The others below 192 are OPC DA's Bad and Uncertain qualities, which Ignition 7 sent.
      return code >= 192 || code <= 2 ? Status.GOOD : null;
    }
    return code < 512 ? Status.UNCERTAIN : code < 1024 ? Status.BAD : null;
  }
}
