package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.batch.RowBuffer;
import dev.nestedparquet.jointree.internal.batch.TableJoin;
import dev.nestedparquet.jointree.internal.batch.TableJoinReader;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.vector.SparkBatches;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/**
 * A broadcast join of batches on one integer, which is the first column of both inputs and is not
 * in the result. Row by row, each probe of a table that outgrows the processor's cache would wait
 * for its own misses. The table is built from columns, which Spark's broadcast exchange cannot do.
 */
public final class BatchJoinExec extends StreamingBatchExec {
  private static final long serialVersionUID = 1;

  private final TableJoin join;
  private final SparkPlan streamed;
  private final SparkPlan built;
  private transient volatile @Nullable Broadcast<Parcel<JoinTable>> sent;

  public BatchJoinExec(TableJoin join, SparkPlan streamed, SparkPlan built) {
    super(join, streamed, built);
    this.join = join;
    this.streamed = streamed;
    this.built = built;
  }

  @Override
  public Seq<Attribute> output() {
    Stream<Attribute> matches =
        Scala.list(built.output()).stream()
            .skip(1)
            .map(column -> join.isOuter() ? column.withNullability(true) : column);
    return Scala.seq(
        Stream.concat(Scala.list(streamed.output()).stream().skip(1), matches).toList());
  }

  @Override
  List<FieldType> findColumnTypes() {
    return Stream.concat(
            columnTypes(streamed).stream().skip(1), columnTypes(built).stream().skip(1))
        .toList();
  }

  /** Frees the table, once no task will need it again. */
  public void release() {
    Broadcast<Parcel<JoinTable>> table = sent;
    sent = null;
    if (table != null) {
      table.destroy();
    }
  }

  @Override
  Opener prepareTasks() {
    List<FieldType> builtTypes = columnTypes(built);
    StructType builtSchema = built.schema();
    List<RowBuffer> parts =
        built
            .executeColumnar()
            .toJavaRDD()
            .mapPartitions(
                batches ->
                    RowBuffer.read(new SparkBatches(batches, builtSchema, builtTypes), builtTypes)
                        .stream()
                        .map(Parcel::new)
                        .iterator())
            .collect()
            .stream()
            .map(Parcel::value)
            .toList();
    Broadcast<Parcel<JoinTable>> table =
        JavaSparkContext.fromSparkContext(sparkContext())
            .broadcast(new Parcel<>(new JoinTable(parts, builtTypes, 1, join.nullsMatch())));
    sent = table;
    List<FieldType> types = columnTypes(streamed);
    TableJoin kind = join;
    return input ->
        new TableJoinReader(input, types, table.value().value(), kind, SparkBatches.MAX_ROWS);
  }
}
