package dev.nestedparquet.nrc.testing.eval;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aggregates. Ints and decimals are summed exactly, so only a total can overflow. */
final class AggregateFunctions {
  private AggregateFunctions() {}

  /** Reduces the elements to a value of the given type. */
  static @Nullable Object apply(Aggregator aggregator, List<?> elements, Type type) {
    List<Object> present = elements.stream().filter(Objects::nonNull).<Object>map(x -> x).toList();
    if (aggregator instanceof Aggregator.User user) {
      return present.stream().reduce(user.function().zero(), user.function().merge()::apply);
    }
    boolean real = type == Type.Primitive.REAL;
    return switch ((Aggregator.Standard) aggregator) {
      case COUNT -> (long) elements.size();
      case EXISTS -> !elements.isEmpty();
      case COLLECT -> elements;
      case MIN -> present.stream().min(ValueOrder::compare).orElse(null);
      case MAX -> present.stream().max(ValueOrder::compare).orElse(null);
      case SUM -> real ? (Object) realSum(present) : ScalarFunctions.fit(exactSum(present), type);
      case PRODUCT ->
          real
              ? (Object) reals(present).reduce(1, (a, b) -> a * b)
              : ScalarFunctions.fit(
                  exacts(present).reduce(BigDecimal.ONE, BigDecimal::multiply), type);
      case AVG -> present.isEmpty() ? null : average(present, type);
    };
  }

  private static Object average(List<Object> numbers, Type type) {
    if (type instanceof Type.Decimal decimal) {
      BigDecimal count = BigDecimal.valueOf(numbers.size());
      return ScalarFunctions.fit(
          exactSum(numbers).divide(count, decimal.scale(), RoundingMode.HALF_UP), type);
    }
    return realSum(numbers) / numbers.size();
  }

  private static double realSum(List<Object> numbers) {
    return reals(numbers).reduce(0, Double::sum);
  }

  private static BigDecimal exactSum(List<Object> numbers) {
    return exacts(numbers).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static DoubleStream reals(List<Object> numbers) {
    return numbers.stream().mapToDouble(Double.class::cast);
  }

  private static Stream<BigDecimal> exacts(List<Object> numbers) {
    return numbers.stream().map(ScalarFunctions::exact);
  }
}
