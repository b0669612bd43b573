package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.ValueWriter;
import dev.nestedparquet.spark.internal.vector.VectorView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.ArrayInsert;
import org.apache.spark.sql.catalyst.expressions.ArrayRepeat;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InterpretedUnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Sequence;
import org.apache.spark.sql.catalyst.expressions.StringLPad;
import org.apache.spark.sql.catalyst.expressions.StringRPad;
import org.apache.spark.sql.catalyst.expressions.StringRepeat;
import org.apache.spark.sql.catalyst.expressions.StringSpace;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;
import org.jspecify.annotations.Nullable;

/** An expression as Spark compiles it, over the arguments of a call in the scan. */
final class SparkFunction implements ExternalFunction {
  private static final long serialVersionUID = 1;

  private static final List<Class<?>> GROWING =
      List.of(
          UserDefinedExpression.class,
          ApplyFunctionExpression.class,
          Sequence.class,
          ArrayRepeat.class,
          ArrayInsert.class,
          StringRepeat.class,
          StringSpace.class,
          StringLPad.class,
          StringRPad.class);

  private final Expression expression;
  private final List<DataType> types;
  private final boolean interpretedBySpark;

  /** A task opens the function for every row group, and generates its code only once. */
  private transient volatile @Nullable Code generated;

  /** Generated code has state, so it serves one thread. */
  private record Code(Thread owner, UnaryOperator<InternalRow> function) {}

  /** Takes an expression whose bound references have these types. */
  SparkFunction(Expression expression, List<DataType> types) {
    this(expression, types, false);
  }

  private SparkFunction(Expression expression, List<DataType> types, boolean interpretedBySpark) {
    this.expression = expression;
    this.types = List.copyOf(types);
    this.interpretedBySpark = interpretedBySpark;
  }

  /**
   * The same function in a place where Spark interprets it, such as a lambda. Spark's interpreter
   * raises other errors than its generated code does, so it gets each row that fails.
   */
  SparkFunction failingAsInterpreted() {
    return new SparkFunction(expression, types, !Catalyst.callsUserFunction(expression));
  }

  /** An expression with its own children for arguments. */
  static SparkFunction onChildren(Expression expression) {
    List<Expression> references = new ArrayList<>();
    for (Expression child : Scala.list(expression.children())) {
      references.add(new BoundReference(references.size(), child.dataType(), true));
    }
    return new SparkFunction(
        expression.withNewChildren(Scala.seq(references)),
        references.stream().map(Expression::dataType).toList());
  }

  /** An expression with one of its children for the only argument. */
  static SparkFunction onChild(Expression expression, Expression argument) {
    Expression reference = new BoundReference(0, argument.dataType(), true);
    List<Expression> children =
        Scala.list(expression.children()).stream()
            .map(child -> child.equals(argument) ? reference : child)
            .toList();
    return new SparkFunction(
        expression.withNewChildren(Scala.seq(children)), List.of(argument.dataType()));
  }

  @Override
  public boolean mayGrow() {
    return expression.exists(part -> GROWING.stream().anyMatch(kind -> kind.isInstance(part)));
  }

  @Override
  public boolean isLiteral() {
    return expression instanceof Literal;
  }

  @Override
  public Rows open(List<Vector> arguments) {
    return new Compiled(arguments);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SparkFunction function
        && expression.semanticEquals(function.expression)
        && types.equals(function.types)
        && interpretedBySpark == function.interpretedBySpark;
  }

  @Override
  public int hashCode() {
    return expression.semanticHash();
  }

  @Override
  public String toString() {
    return expression instanceof Literal ? expression.toString() : expression.prettyName();
  }

  private final class Compiled implements Rows {
    private final List<Vector> arguments;
    private final VectorView[] views =
        types.stream().map(VectorView::new).toArray(VectorView[]::new);
    private final ColumnarBatchRow input = new ColumnarBatchRow(views);
    private final ValueWriter writer = new ValueWriter(expression.dataType());
    private @Nullable UnaryOperator<InternalRow> code;

    Compiled(List<Vector> arguments) {
      this.arguments = arguments;
    }

    @Override
    public void startBatch() {
      for (int i = 0; i < views.length; i++) {
        views[i].show(arguments.get(i));
      }
    }

    @Override
    public void evaluate(int row, Vector out, int outRow) {
      if (code == null) {
        code = codeOfThisThread();
      }
      input.rowId = row;
      writer.write(code.apply(input), 0, out, outRow);
    }

    private UnaryOperator<InternalRow> codeOfThisThread() {
      Code known = generated;
      if (known == null || !known.owner().equals(Thread.currentThread())) {
        known = new Code(Thread.currentThread(), compile());
        generated = known;
      }
      return known.function();
    }

    private UnaryOperator<InternalRow> compile() {
      UnsafeProjection compiled =
          projection(List.of(expression.freshCopyIfContainsStatefulExpression()));
      UnaryOperator<InternalRow> result =
          interpretedBySpark ? row -> orInterpreted(compiled, row) : compiled::apply;
      if (types.stream()
          .allMatch(type -> SparkTypes.parts(SparkTypes.underlying(type)).isEmpty())) {
        return result;
      }
      // Spark's interpreted expressions take a null in a columnar list or struct for a zero.
      List<Expression> references = new ArrayList<>();
      types.forEach(type -> references.add(new BoundReference(references.size(), type, true)));
      UnsafeProjection copy = projection(references);
      return row -> result.apply(copy.apply(row));
    }

    private InternalRow orInterpreted(UnsafeProjection compiled, InternalRow row) {
      try {
        return compiled.apply(row);
      } catch (Exception failure) {
        return InterpretedUnsafeProjection.createProjection(Scala.seq(List.of(expression)))
            .apply(row);
      }
    }
  }

  /** Shares no subexpression, as that would evaluate one ahead of its guard. */
  private static UnsafeProjection projection(List<Expression> expressions) {
    UnsafeProjection projection;
    try {
      projection = GenerateUnsafeProjection.generate(Scala.seq(expressions), false);
    } catch (Exception tooLargeToCompile) {
      projection = InterpretedUnsafeProjection.createProjection(Scala.seq(expressions));
    }
    projection.initialize(TaskContext.getPartitionId());
    return projection;
  }
}
