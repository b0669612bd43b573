package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.vector.CollectBuffers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataType;
import scala.collection.immutable.Seq;

/**
 * Gives the lists that an aggregate has collected as the buffers that Spark's next phase merges.
 * Its output is its input's, with a binary in the place of each such list.
 */
public final class BatchCollectBuffersExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final Seq<Attribute> output;

  public BatchCollectBuffersExec(Seq<Attribute> output, SparkPlan child) {
    super(output, child);
    this.output = output;
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  @Override
  public Partitioning outputPartitioning() {
    return input().outputPartitioning();
  }

  @Override
  List<FieldType> findColumnTypes() {
    List<FieldType> types = new ArrayList<>(columnTypes(input()));
    lists().keySet().forEach(index -> types.set(index, ScalarType.of(ScalarType.Kind.BINARY)));
    return types;
  }

  @Override
  Opener prepareTasks() {
    Map<Integer, DataType> lists = lists();
    return input -> new CollectBuffers(input, lists);
  }

  private Map<Integer, DataType> lists() {
    Map<Integer, DataType> lists = new HashMap<>();
    for (int i = 0; i < output.size(); i++) {
      DataType given = input().output().apply(i).dataType();
      if (!given.equals(output.apply(i).dataType())) {
        lists.put(i, given);
      }
    }
    return lists;
  }
}
