package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.Grouping;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.KnownFloatingPointNormalized;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Collect;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectList;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectSet;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Partial$;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.optimizer.NormalizeNaNAndZero;
import org.apache.spark.sql.execution.SortPrefixUtils;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.aggregate.HashAggregateExec;
import org.apache.spark.sql.execution.aggregate.SortAggregateExec;
import org.apache.spark.sql.types.AnsiIntervalType;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/**
 * The first phase of one of Spark's aggregates, as measures of the scan. Its results are the
 * buffers that Spark's next phase merges.
 */
final class PartialAggregate {
  private final List<Expression> keys = new ArrayList<>();
  private final List<Attribute> keyOutput = new ArrayList<>();
  private final Map<Measure, Attribute> measures = new LinkedHashMap<>();
  private final Map<Attribute, Attribute> listBuffers = new HashMap<>();
  private final Map<ExprId, Expression> results = new LinkedHashMap<>();

  private PartialAggregate() {}

  /**
   * Nothing for a later phase, or if the scan lacks one of the functions or cannot group by a key.
   */
  static Optional<PartialAggregate> of(BaseAggregateExec aggregate) {
    PartialAggregate partial = new PartialAggregate();
    boolean supported =
        isFirstPhase(aggregate)
            && aggregate.groupingExpressions().forall(partial::addKey)
            && aggregate.aggregateExpressions().forall(partial::addCall)
            && partial.overflowsAs(aggregate)
            && partial.findsFirstAs(aggregate)
            && aggregate
                .resultExpressions()
                .forall(
                    result ->
                        result instanceof Attribute
                            && partial.results.containsKey(result.exprId()));
    return supported ? Optional.of(partial) : Optional.empty();
  }

  /** Whether the result is the same, but for rounding, however the rows are dealt out to tasks. */
  static boolean ignoresOrder(BaseAggregateExec aggregate) {
    return aggregate
        .aggregateExpressions()
        .forall(
            call ->
                Stream.of(Count.class, Sum.class, Average.class, Min.class, Max.class)
                    .anyMatch(kind -> kind.isInstance(call.aggregateFunction())));
  }

  private static boolean isFirstPhase(BaseAggregateExec aggregate) {
    return aggregate.requiredChildDistributionExpressions().isEmpty()
        && aggregate.aggregateExpressions().forall(call -> call.mode().equals(Partial$.MODULE$));
  }

  /**
   * A group's sum is lost at its first overflow only in the buffers of a hash aggregate, which is
   * what the scan follows. Spark's other aggregates let it come back.
   */
  private boolean overflowsAs(BaseAggregateExec aggregate) {
    return keys.isEmpty()
        || aggregate instanceof HashAggregateExec
        || measures.keySet().stream().noneMatch(Measure::mayOverflow);
  }

  /**
   * Whether Spark too gives a group's rows to {@code first} in their order. Once it has many
   * groups, its aggregate of objects takes the earliest last; and its radix sort moves another row
   * for each null key.
   */
  private boolean findsFirstAs(BaseAggregateExec aggregate) {
    if (keys.isEmpty() || lazyValues().isEmpty() || aggregate instanceof HashAggregateExec) {
      return true;
    }
    Attribute key = keyOutput.get(0);
    return aggregate instanceof SortAggregateExec
        && !(keys.size() == 1
            && key.nullable()
            && SortPrefixUtils.canSortFullyWithPrefix(
                DataTypes.createStructField("key", key.dataType(), true)));
  }

  /** The values that Spark evaluates for only some of the rows. */
  List<Expression> lazyValues() {
    return measures.keySet().stream()
        .filter(measure -> measure.kind() == AggregateCall.Kind.FIRST)
        .map(Measure::argument)
        .toList();
  }

  Grouping grouping() {
    return new Grouping(
        keys.size(),
        measures.keySet().stream().map(Measure::kind).toList(),
        Aggregation.Mode.PARTIAL);
  }

  /** The keys, then the argument of each measure. */
  List<Expression> values() {
    return Stream.concat(keys.stream(), measures.keySet().stream().map(Measure::argument)).toList();
  }

  List<Attribute> output() {
    return Stream.concat(keyOutput.stream(), measures.values().stream()).toList();
  }

  /** The {@link #output}, with Spark's buffer in the place of each collected list. */
  List<Attribute> buffers() {
    return output().stream().map(column -> listBuffers.getOrDefault(column, column)).toList();
  }

  /** Each of the aggregate's own attributes, in terms of the {@link #buffers}. */
  Map<ExprId, Expression> results() {
    return results;
  }

  private boolean addKey(NamedExpression key) {
    Expression value = key instanceof Alias alias ? alias.child() : (Expression) key;
    // The scan's groups are normalized as they are.
    if (value instanceof KnownFloatingPointNormalized known
        && known.child() instanceof NormalizeNaNAndZero normalized) {
      value = normalized.child();
    }
    keys.add(value);
    keyOutput.add(key.toAttribute());
    results.put(key.exprId(), key.toAttribute());
    return isGroupable(value.dataType()) && TermTranslator.supports(value);
  }

  /** Whether Spark takes two values for equal just when the scan does. */
  private static boolean isGroupable(DataType type) {
    return (type instanceof StructType || type instanceof ArrayType)
        ? SparkTypes.parts(type).stream().allMatch(PartialAggregate::isGroupable)
        : type instanceof AnsiIntervalType || SparkTypes.toScalar(type).isPresent();
  }

  private boolean addCall(AggregateExpression call) {
    List<AttributeReference> buffer =
        Scala.list(call.aggregateFunction().inputAggBufferAttributes());
    if (call.aggregateFunction() instanceof First first) {
      return addFirst(first, call, buffer);
    } else if (call.aggregateFunction() instanceof Collect<?> collect) {
      return addCollect(collect, call, buffer.get(0));
    } else if (call.aggregateFunction() instanceof Average average) {
      Expression value = average.child();
      boolean exact = value.dataType() instanceof DecimalType;
      if (!(value.dataType() instanceof NumericType) || average.evalMode().equals(EvalMode.TRY())) {
        return false;
      }
      Optional<Measure> sum =
          Measure.of(
              AggregateCall.Kind.SUM,
              exact ? value : Catalyst.cast(value, DataTypes.DoubleType),
              call);
      Optional<Measure> count = Measure.of(AggregateCall.Kind.COUNT, value, call);
      return defineSum(buffer.get(0), sum)
          && define(buffer.get(1), count, UnaryOperator.identity());
    }
    Optional<Measure> measure = Measure.of(call);
    if (buffer.size() == 2) {
      // A sum of decimals starts at zero, and has a flag for having seen no value.
      return defineSum(buffer.get(0), measure)
          && define(buffer.get(1), measure, result -> isEmpty(measure.orElseThrow(), result));
    }
    return buffer.size() == 1 && define(buffer.get(0), measure, UnaryOperator.identity());
  }

  /** The scan skips nulls, so a value whose nulls count is wrapped in a struct. */
  private boolean addFirst(First first, AggregateExpression call, List<AttributeReference> buffer) {
    boolean wrapped = !first.ignoreNulls() && first.child().nullable();
    Expression value =
        wrapped
            ? new CreateNamedStruct(
                Scala.seq(List.of(Literal.create("value", DataTypes.StringType), first.child())))
            : first.child();
    Optional<Measure> measure = Measure.of(AggregateCall.Kind.FIRST, value, call);
    return define(buffer.get(0), measure, result -> wrapped ? Catalyst.field(result, 0) : result)
        && define(buffer.get(1), measure, IsNotNull::new);
  }

  private boolean addCollect(Collect<?> collect, AggregateExpression call, Attribute buffer) {
    DataType type = collect.child().dataType();
    // Spark's set keeps a binary as an array, and tells both zeros and all NaNs apart.
    boolean isSet =
        collect instanceof CollectSet
            && isGroupable(type)
            && !type.existsRecursively(
                part ->
                    part instanceof BinaryType
                        || part instanceof DoubleType
                        || part instanceof FloatType);
    Optional<Measure> measure =
        Measure.of(isSet ? AggregateCall.Kind.SET : AggregateCall.Kind.LIST, collect.child(), call);
    if (measure.isEmpty()
        || !(isSet || collect instanceof CollectList)
        || ((ArrayType) collect.dataType()).containsNull()) {
      return false;
    }
    Attribute list =
        measures.computeIfAbsent(
            measure.get(), found -> Catalyst.attribute("list", found.type(), false));
    results.put(buffer.exprId(), listBuffers.computeIfAbsent(list, unused -> buffer));
    return true;
  }

  /** The buffer of a sum is zero if it has seen no value, and null if it has overflowed. */
  private boolean defineSum(Attribute buffer, Optional<Measure> sum) {
    return define(
        buffer,
        sum,
        result -> new If(isEmpty(sum.orElseThrow(), result), zero(result.dataType()), result));
  }

  private Expression isEmpty(Measure sum, Expression result) {
    if (!sum.mayOverflow()) {
      return new IsNull(result);
    }
    Measure counting = new Measure(AggregateCall.Kind.COUNT, sum.argument());
    Attribute count =
        measures.computeIfAbsent(
            counting, unused -> Catalyst.attribute("count", DataTypes.LongType, false));
    return new EqualTo(count, new Literal(0L, DataTypes.LongType));
  }

  private boolean define(
      Attribute buffer, Optional<Measure> measure, UnaryOperator<Expression> fromResult) {
    if (measure.isEmpty()) {
      return false;
    }
    Attribute result = measures.get(measure.get());
    if (result == null) {
      Attribute fresh =
          Catalyst.attribute(
              buffer.name(),
              measure.get().type(),
              measure.get().kind() != AggregateCall.Kind.COUNT);
      // A result that is the buffer as it stands needs no projection after it.
      result = fromResult.apply(fresh) == fresh ? fresh.withExprId(buffer.exprId()) : fresh;
      measures.put(measure.get(), result);
    }
    Expression value = fromResult.apply(result);
    results.put(buffer.exprId(), value);
    return value.dataType().equals(buffer.dataType());
  }

  private static Expression zero(DataType type) {
    Object zero =
        type instanceof DecimalType decimal
            ? Decimal.apply(0L, decimal.precision(), decimal.scale())
            : (Object) 0.0;
    return new Literal(zero, type);
  }
}
