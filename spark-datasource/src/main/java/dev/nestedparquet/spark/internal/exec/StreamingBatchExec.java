package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import dev.nestedparquet.spark.internal.vector.ColumnarBatches;
import dev.nestedparquet.spark.internal.vector.SparkBatches;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** An operator that makes its batches from those of its first input, partition by partition. */
public abstract class StreamingBatchExec extends BatchExec {
  private static final long serialVersionUID = 1;

  /** Opens the operator on one partition. It is all that a task is sent. */
  interface Opener extends Serializable {
    BatchReader open(BatchReader input);
  }

  StreamingBatchExec(Object... arguments) {
    super(arguments);
  }

  abstract Opener prepareTasks();

  SparkPlan input() {
    return children().head();
  }

  /** The terms for expressions on the input's columns. */
  List<ScanTerm> translate(List<Expression> expressions) {
    List<FieldType> types = columnTypes(input());
    Map<ExprId, ScanTerm> columns = new HashMap<>();
    List<Attribute> attributes = Scala.list(input().output());
    for (int i = 0; i < attributes.size(); i++) {
      columns.put(attributes.get(i).exprId(), new TermVariable(i, types.get(i), true));
    }
    return TermTranslator.translate(
        expressions, Collections.nCopies(expressions.size(), Demand.WHOLE), columns);
  }

  @Override
  public RDD<ColumnarBatch> doExecuteColumnar() {
    List<FieldType> types = columnTypes(input());
    StructType inputSchema = input().schema();
    StructType schema = schema();
    SQLMetric rows = longMetric(OUTPUT_ROWS);
    Opener opener = prepareTasks();
    return input()
        .executeColumnar()
        .toJavaRDD()
        .mapPartitions(
            batches ->
                new ColumnarBatches(
                    new CountingReader(
                        opener.open(new SparkBatches(batches, inputSchema, types)), rows::add),
                    schema))
        .rdd();
  }
}
