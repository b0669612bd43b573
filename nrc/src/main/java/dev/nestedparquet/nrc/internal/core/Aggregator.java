package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.Type;
import java.util.Locale;

/** Reduces a bag to one value. */
public sealed interface Aggregator {
  /** The type of the result over elements of the given type. */
  Type resultType(Type element);

  /** The aggregates of the language. */
  enum Standard implements Aggregator {
    /** Counts elements of any type, nulls too. */
    COUNT,
    /** Whether there is an element, of any type. Quantifiers and membership use it. */
    EXISTS,
    /** Ints, reals or decimals. Skips nulls; 0 if nothing is left. Overflow fails. */
    SUM,
    /** Ints or reals. Skips nulls; 1 if nothing is left. Overflow fails. */
    PRODUCT,
    /** Scalars. Skips nulls; null if nothing is left. */
    MIN,
    MAX,
    /** Reals or decimals. Skips nulls; null if nothing is left. */
    AVG,
    /** The elements themselves, of any type, as a bag. Only in {@link Expr.GroupBy}. */
    COLLECT;

    @Override
    public Type resultType(Type element) {
      return switch (this) {
        case COUNT -> Type.Primitive.INT;
        case EXISTS -> Type.Primitive.BOOL;
        case SUM -> widen(element, 10, 0);
        case AVG -> widen(element, 4, 4);
        case PRODUCT, MIN, MAX -> element;
        case COLLECT -> Type.bag(element);
      };
    }

    private static Type widen(Type type, int digits, int scale) {
      return type instanceof Type.Decimal decimal
          ? new Type.Decimal(
              Math.min(decimal.precision() + digits, Type.Decimal.MAX_PRECISION),
              Math.min(decimal.scale() + scale, Type.Decimal.MAX_PRECISION))
          : type;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An aggregate registered from Java, over elements of exactly its type. */
  record User(AggregateFunction function) implements Aggregator {
    @Override
    public Type resultType(Type element) {
      return function.type();
    }

    @Override
    public String toString() {
      return function.name();
    }
  }
}
