package io.cdfconnect.sink.mapping.jq;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The builtins on numbers. */
final class MathFunctions {
  private MathFunctions() {}

  static void addTo(FunctionTable table) {
    table.borrow(
        "sqrt/0 cbrt/0 exp/0 exp2/0 exp10/0 expm1/0 log/0 log10/0 log1p/0 sin/0 cos/0 tan/0 asin/0"
            + " acos/0 atan/0 sinh/0 cosh/0 tanh/0 nan/0 infinite/0 isnan/0 isinfinite/0"
            + " isnormal/0",
        (in, args, budget) -> budget.allocate(ValueSizes.NUMBER));
    number(table, "tonumber/0", (in, args, budget) -> Numbers.parse(in));
    number(table, "fabs/0", (in, args, budget) -> Numbers.abs(in));
    number(table, "log2/0", (in, args, budget) -> Numbers.of(log2(Numbers.toDouble(in))));
    rounding(table, "floor/0", Math::floor);
    rounding(table, "ceil/0", Math::ceil);
    rounding(table, "rint/0", Math::rint);
    rounding(table, "trunc/0", x -> x < 0 ? Math.ceil(x) : Math.floor(x));
    rounding(table, "round/0", x -> Math.abs(x % 1) == 0.5 ? x + x % 1 : Math.rint(x));
    binary(table, "pow/2", Math::pow);
    binary(table, "atan2/2", Math::atan2);
    binary(table, "hypot/2", Math::hypot);
    binary(table, "fmin/2", Math::min);
    binary(table, "fmax/2", Math::max);
    binary(table, "fmod/2", (a, b) -> a % b);
    binary(table, "ldexp/2", (a, b) -> Math.scalb(a, (int) b));
  }

  /** Exact for powers of two, which users take apart into bits. */
  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return exponent + Math.log(Math.scalb(x, -exponent)) / Math.log(2);
  }

  private static void rounding(FunctionTable table, String signature, DoubleUnaryOperator round) {
    number(
        table,
        signature,
        (in, args, budget) ->
            in.isIntegralNumber() ? in : Numbers.of(round.applyAsDouble(Numbers.toDouble(in))));
  }

  private static void binary(FunctionTable table, String signature, DoubleBinaryOperator function) {
    number(
        table,
        signature,
        (in, args, budget) ->
            Numbers.of(
                function.applyAsDouble(Numbers.toDouble(args[0]), Numbers.toDouble(args[1]))));
  }

  private static void number(FunctionTable table, String signature, FunctionTable.Value function) {
    table.value(
        signature,
        (in, args, budget) -> {
          budget.allocate(ValueSizes.NUMBER);
          return function.apply(in, args, budget);
        });
  }
}
