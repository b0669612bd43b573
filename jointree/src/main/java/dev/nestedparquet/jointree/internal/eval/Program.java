package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Operator;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Expressions as a list of steps, each one loop over the batch. Equal subexpressions share a step.
 *
 * <p>Every step computes every row, also in a branch that the row does not take. A step that can
 * fail gets a mask of the rows that Spark would evaluate it for, and fails only for those.
 */
public final class Program {
  private final ColumnSource columns;
  private final int batchSize;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Scoped, Vector> compiled = new HashMap<>();

  /** An expression under a mask, which is a boolean vector; null stands for all rows. */
  private record Scoped(ScanTerm expression, @Nullable Vector mask) {}

  public Program(ColumnSource columns, int batchSize) {
    this.columns = columns;
    this.batchSize = batchSize;
  }

  /** The vector that will hold the expression's values after each {@link #run}. */
  public Vector add(ScanTerm expression) {
    return compile(expression, null);
  }

  public void run(int count) {
    for (Step step : steps) {
      step.run(count);
    }
  }

  private Vector compile(ScanTerm expression, @Nullable Vector outerMask) {
    Scoped key = new Scoped(expression, expression.canFail() ? outerMask : null);
    Vector out = compiled.get(key);
    if (out == null) {
      if (expression instanceof Constant literal) {
        out = literal.repeat(batchSize);
      } else {
        out = new Vector(expression.fieldType(), batchSize);
        steps.add(
            expression instanceof Call call
                ? step(call, key.mask(), out)
                : columns.bind((ScanColumn) expression, out));
      }
      compiled.put(key, out);
    }
    return out;
  }

  private Step step(Call call, @Nullable Vector mask, Vector out) {
    Operator operator = call.operator();
    return switch (operator) {
      case AND -> connective(call, Logic.Guard.NOT_FALSE, mask, out);
      case OR -> connective(call, Logic.Guard.NOT_TRUE, mask, out);
      case IF -> choice(call, mask, out);
      case NOT, IS_NULL, IN, CAST, ABS -> unary(call, compile(call.argument(0), mask), mask, out);
      default -> binary(call, mask, out);
    };
  }

  private Step unary(Call call, Vector value, @Nullable Vector mask, Vector out) {
    return switch (call.operator()) {
      case NOT -> count -> Logic.not(value, count, out);
      case IS_NULL -> count -> Logic.isNull(value, count, out);
      case IN -> new InList(call, value, out);
      case CAST -> count -> Arithmetic.cast(value, count, out);
      default -> new Arithmetic(call, value, value, mask, out);
    };
  }

  private Step binary(Call call, @Nullable Vector mask, Vector out) {
    Operator operator = call.operator();
    // Spark evaluates a divisor first, and no second operand where the first is null.
    int first = operator == Operator.DIVIDE || operator == Operator.REMAINDER ? 1 : 0;
    Vector early = compile(call.argument(first), mask);
    Vector late = guarded(call.argument(1 - first), early, Logic.Guard.NOT_NULL, mask);
    Vector left = first == 0 ? early : late;
    Vector right = first == 0 ? late : early;
    if (operator.isComparison()) {
      return new Comparison(operator, left, right, out);
    }
    return left.holdsBytes()
        ? count -> StringMatches.match(operator, left, right, count, out)
        : new Arithmetic(call, left, right, mask, out);
  }

  private Step connective(Call call, Logic.Guard undecided, @Nullable Vector mask, Vector out) {
    Vector left = compile(call.argument(0), mask);
    Vector right = guarded(call.argument(1), left, undecided, mask);
    return call.operator() == Operator.AND
        ? count -> Logic.and(left, right, count, out)
        : count -> Logic.or(left, right, count, out);
  }

  private Step choice(Call call, @Nullable Vector mask, Vector out) {
    Vector condition = compile(call.argument(0), mask);
    Vector then = guarded(call.argument(1), condition, Logic.Guard.TRUE, mask);
    Vector otherwise = guarded(call.argument(2), condition, Logic.Guard.NOT_TRUE, mask);
    return count -> Logic.choose(condition, then, otherwise, count, out);
  }

  /** Compiles an expression that only counts in the rows where {@code tested} passes a guard. */
  private Vector guarded(
      ScanTerm expression, Vector tested, Logic.Guard guard, @Nullable Vector mask) {
    if (!expression.canFail()) {
      return compile(expression, null);
    }
    Vector narrower = new Vector(ScalarType.BOOLEAN, batchSize);
    steps.add(count -> Logic.narrow(mask, tested, guard, count, narrower));
    return compile(expression, narrower);
  }
}
