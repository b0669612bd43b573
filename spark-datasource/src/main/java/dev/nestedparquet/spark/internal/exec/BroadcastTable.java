package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.joins.HashedRelation;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.BroadcastBlockId;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.reflect.ClassTag;

/**
 * The hash table that Spark has broadcast for a join, for probing in batches. Each executor lays it
 * out in columns once, and keeps those as a further block of the same broadcast: so Spark counts
 * their memory, evicts them if it must, and removes them with the broadcast.
 */
public final class BroadcastTable implements LookupTable {
  private static final long serialVersionUID = 1;

  private static final String BLOCK = "nested_parquet";

  private final Broadcast<HashedRelation> broadcast;
  private final List<Expression> keys;
  private final StructType schema;

  private transient @Nullable JoinTable table;

  /** Takes the keys that the rows were hashed by, bound to the schema. They are all scalars. */
  public BroadcastTable(
      Broadcast<HashedRelation> broadcast, List<Expression> keys, StructType schema) {
    this.broadcast = broadcast;
    this.keys = List.copyOf(keys);
    this.schema = schema;
  }

  @Override
  public Step bind(List<Vector> wanted, Vector out) {
    if (table == null) {
      table = load();
    }
    return table.bind(wanted, out);
  }

  private JoinTable load() {
    BlockManager blocks = SparkEnv.get().blockManager();
    BlockId id = new BroadcastBlockId(broadcast.id(), BLOCK);
    HashedRelation relation = broadcast.value();
    // The executor's other tasks wait for the first.
    synchronized (relation) {
      Option<BlockResult> stored = blocks.getLocalValues(id);
      if (stored.isDefined()) {
        // Reading to the end unlocks the block.
        return (JoinTable) stored.get().data().toList().head();
      }
      JoinTable built = new HashedRows(keys, schema).index(relation.asReadOnlyCopy());
      blocks.putSingle(
          id, built, StorageLevel.MEMORY_ONLY(), false, ClassTag.apply(JoinTable.class));
      return built;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BroadcastTable same && broadcast.id() == same.broadcast.id();
  }

  @Override
  public int hashCode() {
    return Long.hashCode(broadcast.id());
  }

  @Override
  public String toString() {
    return "broadcast";
  }
}
