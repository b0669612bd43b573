package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of Spark's file partitions as Spark's own scan would: {@code input_file_name()} knows
 * the current file, and a file that cannot be read fails with Spark's error.
 *
 * @param urls for each piece, its file as Spark spells it
 */
public record FilePartitionTask(Split split, List<String> urls, List<String> preferredHosts)
    implements ScanSource.Task {
  @Override
  public BatchReader open(ScanContext context, FileOpener opener, TypeOptions types) {
    Iterator<Split.Piece> pieces = split.pieces().iterator();
    return new BatchReader() {
      private @Nullable BatchReader current;
      private final Iterator<String> paths = urls.iterator();
      private String path = "";

      @Override
      public int next() {
        try {
          int rows = current == null ? 0 : current.next();
          while (rows == 0 && pieces.hasNext()) {
            rows = start(pieces.next()).next();
          }
          if (rows == 0) {
            InputFileBlockHolder.unset();
          }
          return rows;
        } catch (NestedParquetException failure) {
          throw SparkFailures.ofFile(path, failure);
        }
      }

      private BatchReader start(Split.Piece piece) {
        path = paths.next();
        InputFileBlockHolder.set(
            path, piece.part().from(), piece.part().to() - piece.part().from());
        current =
            new SplitReader(
                new Split(split.id(), List.of(piece), split.ranges()), context, opener, types);
        return current;
      }

      @Override
      public Vector column(int index) {
        return Objects.requireNonNull(current).column(index);
      }

      @Override
      public void close() {
        InputFileBlockHolder.unset();
        if (current != null) {
          current.close();
        }
      }
    };
  }
}
