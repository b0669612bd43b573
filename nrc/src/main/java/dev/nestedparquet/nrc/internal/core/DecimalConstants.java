package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import java.math.BigDecimal;
import java.util.Optional;

/** The types of decimal constants. */
public final class DecimalConstants {
  private DecimalConstants() {}

  /** The narrowest type with all of the number's digits; none if they are more than 38. */
  public static Optional<Type.Decimal> typeOf(BigDecimal number) {
    int scale = Math.max(number.scale(), 0);
    long digits = Math.max((long) number.precision() - number.scale(), 0) + scale;
    return digits > Type.Decimal.MAX_PRECISION
        ? Optional.empty()
        : Optional.of(new Type.Decimal((int) digits, scale));
  }
}
