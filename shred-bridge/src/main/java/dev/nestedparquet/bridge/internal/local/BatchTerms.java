package dev.nestedparquet.bridge.internal.local;

import dev.nestedparquet.jointree.internal.batch.ProjectingReader;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.scan.ExpressionTranslator;
import dev.nestedparquet.spark.internal.scan.SparkBatches;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.util.V2ExpressionBuilder;
import scala.jdk.javaapi.OptionConverters;

/** Catalyst's expressions over some columns as the scan's, which work a batch at a time. */
final class BatchTerms {
  private final List<ScanColumn> columns = new ArrayList<>();
  private final ExpressionTranslator translator;

  /** Takes columns that are all {@link #areScalars scalars}. */
  BatchTerms(List<Attribute> input) {
    List<OutputField> fields = new ArrayList<>();
    for (Attribute attribute : input) {
      String name = nameOf(attribute);
      ScanColumn column =
          new ScanColumn.Value(Occurrence.ROOT, new FieldPath(List.of(name)), typeOf(attribute));
      columns.add(column);
      fields.add(new OutputField.Scalar(name, column));
    }
    translator = new ExpressionTranslator(new Relation(List.of(Occurrence.ROOT), fields));
  }

  static boolean areScalars(List<Attribute> attributes) {
    return attributes.stream()
        .allMatch(column -> SparkTypes.toScalar(column.dataType()).isPresent());
  }

  static List<ScalarType> types(List<Attribute> attributes) {
    return attributes.stream().map(BatchTerms::typeOf).toList();
  }

  /** Computes expressions, all of which can be translated. */
  BatchExec.Opener projection(List<ScanTerm> outputs) {
    List<ScanColumn> inputs = List.copyOf(columns);
    return input -> new ProjectingReader(input, inputs, outputs, SparkBatches.MAX_ROWS);
  }

  /** The expression, if the scan computes it exactly as Spark does. */
  Optional<ScanTerm> translate(org.apache.spark.sql.catalyst.expressions.Expression value) {
    if (value instanceof Alias alias) {
      return translate(alias.child());
    }
    try {
      return OptionConverters.toJava(new V2ExpressionBuilder(renamed(value), false).build())
          .flatMap(translator::translate)
          .filter(result -> SparkTypes.of(result.type()).equals(value.dataType()));
    } catch (AssertionError notAPredicate) {
      // Spark asserts that each operand of AND, OR and NOT is a predicate; a null is none.
      return Optional.empty();
    }
  }

  /** The aggregate, if the scan computes it exactly as Spark does. */
  Optional<AggregateCall> translateCall(AggregateExpression call) {
    AggregateFunction function = call.aggregateFunction();
    if (call.isDistinct() || call.filter().isDefined() || function.children().size() != 1) {
      return Optional.empty();
    }
    return kindOf(function)
        .flatMap(
            kind ->
                translate(function.children().head())
                    .flatMap(value -> AggregateCall.of(kind, value)))
        .filter(result -> SparkTypes.of(result.type()).equals(call.dataType()));
  }

  private static Optional<AggregateCall.Kind> kindOf(AggregateFunction function) {
    if (function instanceof Sum sum) {
      // Only in ANSI mode does Spark fail on an overflow, as the scan does.
      return Optional.of(AggregateCall.Kind.SUM)
          .filter(unused -> sum.evalContext().evalMode().equals(EvalMode.ANSI()));
    } else if (function instanceof Count) {
      return Optional.of(AggregateCall.Kind.COUNT);
    } else if (function instanceof Min) {
      return Optional.of(AggregateCall.Kind.MIN);
    }
    return function instanceof Max ? Optional.of(AggregateCall.Kind.MAX) : Optional.empty();
  }

  /** Spark's translation goes by names, which need not be unique. */
  private static org.apache.spark.sql.catalyst.expressions.Expression renamed(
      org.apache.spark.sql.catalyst.expressions.Expression value) {
    return value instanceof Attribute attribute
        ? attribute.withName(nameOf(attribute))
        : value.mapChildren(BatchTerms::renamed);
  }

  private static String nameOf(Attribute attribute) {
    return "c" + attribute.exprId().id();
  }

  private static ScalarType typeOf(Attribute attribute) {
    return SparkTypes.toScalar(attribute.dataType()).orElseThrow();
  }
}
