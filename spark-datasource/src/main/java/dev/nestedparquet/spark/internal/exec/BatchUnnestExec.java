package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.UnnestingReader;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import scala.collection.immutable.Seq;

/**
 * Gives a row for each element of a list that is its input's first column. The element takes the
 * list's place, and its position follows the last column.
 */
public final class BatchUnnestExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final JoinKind kind;
  private final Attribute element;
  private final Attribute position;

  public BatchUnnestExec(JoinKind kind, Attribute element, Attribute position, SparkPlan child) {
    super(kind, element, position, child);
    this.kind = kind;
    this.element = element;
    this.position = position;
  }

  @Override
  public Seq<Attribute> output() {
    List<Attribute> columns = new ArrayList<>(Scala.list(input().output()));
    columns.set(0, element);
    columns.add(position);
    return Scala.seq(columns);
  }

  @Override
  public Partitioning outputPartitioning() {
    return input().outputPartitioning();
  }

  @Override
  List<FieldType> findColumnTypes() {
    List<FieldType> types = new ArrayList<>(columnTypes(input()));
    types.set(0, ListTypes.element((FieldType.Repeated) types.get(0)));
    types.add(ScalarType.INT);
    return types;
  }

  @Override
  Opener prepareTasks() {
    List<FieldType> types = columnTypes(input());
    JoinKind join = kind;
    int rows = new Settings(conf()).batchRows();
    return input -> new UnnestingReader(input, types, join, rows);
  }
}
