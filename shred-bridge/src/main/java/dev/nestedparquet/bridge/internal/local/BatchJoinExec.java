package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.list;
import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.seq;

import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.batch.RowBuffer;
import dev.nestedparquet.jointree.internal.batch.TableJoin;
import dev.nestedparquet.jointree.internal.batch.TableJoinReader;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.scan.SparkBatches;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * A broadcast join of batches on one integer, which is the first column of both inputs and is not
 * in the result. Row by row, each probe of a table that outgrows the processor's cache would wait
 * for its own misses. The table is built from columns, which Spark's broadcast exchange cannot do.
 */
public final class BatchJoinExec extends BatchExec {
  private static final long serialVersionUID = 1;

  private final TableJoin join;
  private final SparkPlan streamed;
  private final SparkPlan built;
  private transient volatile @Nullable Broadcast<JoinTable> sent;

  public BatchJoinExec(TableJoin join, SparkPlan streamed, SparkPlan built) {
    super(join, streamed, built);
    this.join = join;
    this.streamed = streamed;
    this.built = built;
  }

  @Override
  public Seq<Attribute> output() {
    Stream<Attribute> matches =
        list(built.output()).stream()
            .skip(1)
            .map(column -> join.isOuter() ? column.withNullability(true) : column);
    return seq(Stream.concat(list(streamed.output()).stream().skip(1), matches).toList());
  }

  /** Frees the table, once no task will need it again. */
  public void release() {
    Broadcast<JoinTable> table = sent;
    sent = null;
    if (table != null) {
      table.destroy();
    }
  }

  @Override
  Opener prepareTasks() {
    List<ScalarType> builtTypes = BatchTerms.types(list(built.output()));
    List<RowBuffer> parts =
        built
            .executeColumnar()
            .toJavaRDD()
            .mapPartitions(
                batches ->
                    RowBuffer.read(new SparkBatches(batches, builtTypes), builtTypes).iterator())
            .collect();
    Broadcast<JoinTable> table =
        JavaSparkContext.fromSparkContext(sparkContext())
            .broadcast(new JoinTable(parts, builtTypes, join));
    sent = table;
    List<ScalarType> types = BatchTerms.types(list(streamed.output()));
    TableJoin kind = join;
    return input -> new TableJoinReader(input, types, table.value(), kind, SparkBatches.MAX_ROWS);
  }
}
