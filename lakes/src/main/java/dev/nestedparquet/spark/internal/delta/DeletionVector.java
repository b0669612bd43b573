package dev.nestedparquet.spark.internal.delta;

import dev.nestedparquet.jointree.internal.split.Deletes;
import dev.nestedparquet.jointree.internal.split.TableEntry;
import dev.nestedparquet.spark.internal.HadoopAccess;
import java.util.Map;
import java.util.function.LongPredicate;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.delta.DeltaParquetFileFormat;
import org.apache.spark.sql.delta.RowIndexFilterType;
import org.apache.spark.sql.delta.actions.DeletionVectorDescriptor;
import org.apache.spark.sql.delta.deletionvectors.StoredBitmap;
import org.apache.spark.sql.delta.storage.dv.DeletionVectorStore$;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The deleted records of one file of a Delta table.
 *
 * @param descriptor Delta's encoding of where the vector lies
 * @param table the table's folder
 */
record DeletionVector(String descriptor, String table, HadoopAccess access) implements Deletes {
  /** Reads what Delta's listing has attached to a file. */
  static TableEntry entry(PartitionedFile file, String table, HadoopAccess access) {
    Option<Object> descriptor =
        file.otherConstantMetadataColumnValues()
            .get(DeltaParquetFileFormat.FILE_ROW_INDEX_FILTER_ID_ENCODED());
    Option<Object> meaning =
        file.otherConstantMetadataColumnValues()
            .get(DeltaParquetFileFormat.FILE_ROW_INDEX_FILTER_TYPE());
    if (descriptor.isEmpty() && meaning.isEmpty()) {
      return TableEntry.NONE;
    } else if (!meaning.contains(RowIndexFilterType.IF_CONTAINED)) {
      throw new IllegalStateException(
          "The vector of " + file.filePath() + " does not list deleted rows");
    }
    return new TableEntry(Map.of(), new DeletionVector((String) descriptor.get(), table, access));
  }

  @Override
  public LongPredicate load(long from, long to) {
    return StoredBitmap.create(
                DeletionVectorDescriptor.deserializeFromBase64(descriptor), new Path(table))
            .load(DeletionVectorStore$.MODULE$.createInstance(access.configuration()))
        ::contains;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeletionVector vector
        && descriptor.equals(vector.descriptor)
        && table.equals(vector.table);
  }

  @Override
  public int hashCode() {
    return descriptor.hashCode();
  }
}
