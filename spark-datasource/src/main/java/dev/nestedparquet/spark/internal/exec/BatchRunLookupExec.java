package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.RunLookupReader;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.vector.ColumnarBatches;
import dev.nestedparquet.spark.internal.vector.SparkBatches;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.collection.immutable.Seq;

/**
 * Gives each parent the list of its children, partition by partition. The columns are those of
 * {@link RunLookupReader}, and a key's rows must lie in the same partition of both inputs.
 */
public final class BatchRunLookupExec extends BatchExec {
  private static final long serialVersionUID = 1;

  private final Attribute list;
  private final SparkPlan parents;
  private final SparkPlan elements;

  public BatchRunLookupExec(Attribute list, SparkPlan parents, SparkPlan elements) {
    super(list, parents, elements);
    this.list = list;
    this.parents = parents;
    this.elements = elements;
  }

  @Override
  public Seq<Attribute> output() {
    List<Attribute> columns = new ArrayList<>(Scala.list(parents.output()));
    columns.set(0, list);
    return Scala.seq(columns);
  }

  @Override
  List<FieldType> findColumnTypes() {
    List<FieldType> types = new ArrayList<>(columnTypes(parents));
    types.set(0, ListTypes.listOf(columnTypes(elements).get(1)));
    return types;
  }

  @Override
  public RDD<ColumnarBatch> doExecuteColumnar() {
    List<FieldType> types = columnTypes(this);
    List<FieldType> parentTypes = columnTypes(parents);
    List<FieldType> elementTypes = columnTypes(elements);
    StructType schema = schema();
    StructType parentSchema = parents.schema();
    StructType elementSchema = elements.schema();
    SQLMetric rows = longMetric(OUTPUT_ROWS);
    return parents
        .executeColumnar()
        .toJavaRDD()
        .zipPartitions(
            elements.executeColumnar().toJavaRDD(),
            (left, right) ->
                new ColumnarBatches(
                    new CountingReader(
                        new RunLookupReader(
                            new SparkBatches(left, parentSchema, parentTypes),
                            new SparkBatches(right, elementSchema, elementTypes),
                            types),
                        rows::add),
                    schema))
        .rdd();
  }
}
