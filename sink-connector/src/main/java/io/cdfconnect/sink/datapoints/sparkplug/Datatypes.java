package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a metric's value as its Sparkplug datatype, which is a number, says. */
final class Datatypes {
  static final int NONE = 0;
  static final int TEMPLATE = 19;

  private static final int INT8 = 1;
  private static final int INT16 = 2;
  private static final int INT32 = 3;
  private static final int INT64 = 4;
  private static final int UINT8 = 5;
  private static final int UINT16 = 6;
  private static final int UINT32 = 7;
  private static final int UINT64 = 8;
  private static final int FLOAT = 9;
  private static final int DOUBLE = 10;
  private static final int BOOLEAN = 11;
  private static final int STRING = 12;
  private static final int DATE_TIME = 13;
  private static final int TEXT = 14;
  private static final int UUID = 15;

  private static final List<String> NAMES =
      List.of(
          ("Unknown Int8 Int16 Int32 Int64 UInt8 UInt16 UInt32 UInt64 Float Double Boolean String"
                  + " DateTime Text UUID DataSet Bytes File Template PropertySet PropertySetList"
                  + " Int8Array Int16Array Int32Array Int64Array UInt8Array UInt16Array UInt32Array"
                  + " UInt64Array FloatArray DoubleArray BooleanArray StringArray DateTimeArray")
              .split(" "));

  private Datatypes() {}

  static String name(int type) {
    return type >= 0 && type < NAMES.size() ? NAMES.get(type) : Integer.toUnsignedString(type);
  }

  /** Whether a time series can hold the values. */
  static boolean isScalar(int type) {
    return type >= INT8 && type <= UUID;
  }

  static boolean isText(int type) {
    return type == STRING || type == TEXT || type == UUID;
  }

  /** Returns null if the metric has its value in a field that this scalar type does not use. */
  static @Nullable JsonNode read(int type, Wire.Metric metric) {
    return switch (metric.getValueCase()) {
      case INT32 -> integer(type, Integer.toUnsignedLong(metric.getInt32()), false);
      case INT64 -> integer(type, metric.getInt64(), true);
      case FLOAT32 -> type == FLOAT || type == DOUBLE ? widen(metric.getFloat32()) : null;
      case FLOAT64 ->
          type == FLOAT || type == DOUBLE ? DoubleNode.valueOf(metric.getFloat64()) : null;
      case FLAG -> type == BOOLEAN ? BooleanNode.valueOf(metric.getFlag()) : null;
      case TEXT ->
          isText(type)
              ? TextNode.valueOf(Payloads.text(metric.getText(), "A metric's text"))
              : null;
      default -> null;
    };
  }

  /**
   * Clients differ in how many bits they extend a sign to, and in the field that they use for
   * UInt32. The low bits are the same in all of them.
   */
  private static @Nullable JsonNode integer(int type, long bits, boolean wide) {
    return switch (type) {
      case INT8 -> narrow((byte) bits, bits, 8, wide);
      case INT16 -> narrow((short) bits, bits, 16, wide);
      case INT32 -> narrow(bits << 32 >> 32, bits, 32, wide);
      case UINT8 -> narrow(bits & 0xFF, bits, 8, wide);
      case UINT16 -> narrow(bits & 0xFFFF, bits, 16, wide);
      case UINT32 -> narrow(bits & 0xFFFF_FFFFL, bits, 32, wide);
      // With its top bit set, a 32-bit field could hold a negative number or a large one.
      case INT64, DATE_TIME -> wide || bits <= Integer.MAX_VALUE ? LongNode.valueOf(bits) : null;
      case UINT64 ->
          bits >= 0
              ? LongNode.valueOf(bits)
              : DecimalNode.valueOf(new BigDecimal(Long.toUnsignedString(bits)));
      default -> null;
    };
  }

  /** Returns null if the bits above the type's width hold anything but an extended sign. */
  private static @Nullable JsonNode narrow(long value, long bits, int width, boolean wide) {
    boolean fits = bits >>> width == 0 || (wide ? bits : (int) bits) >> (width - 1) == -1;
    return fits ? LongNode.valueOf(value) : null;
  }

  /** The float 0.1 becomes the double 0.1, and not 0.10000000149. */
  private static JsonNode widen(float value) {
    return DoubleNode.valueOf(Double.parseDouble(NumberOutput.toString(value, true)));
  }
}
