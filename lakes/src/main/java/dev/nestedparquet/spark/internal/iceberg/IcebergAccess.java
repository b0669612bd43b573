package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.spark.internal.FileAccess;
import dev.nestedparquet.spark.internal.HadoopFile;
import dev.nestedparquet.spark.internal.Tolerance;
import org.apache.iceberg.Table;
import org.apache.iceberg.hadoop.HadoopInputFile;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.InputFile;
import org.apache.spark.broadcast.Broadcast;

/**
 * Reaches files through the scan's {@link FileIO}, which has the credentials that the catalog gave.
 *
 * @param cachesDeletes whether an executor may keep delete files for later tasks
 */
record IcebergAccess(Broadcast<Table> table, Broadcast<FileIO> io, boolean cachesDeletes)
    implements FileAccess {
  /** Iceberg passes over no file, whatever Spark's settings say. */
  private static final Tolerance NONE = new Tolerance(false, false);

  @Override
  public FileOpener opener() {
    return file -> {
      InputFile input = io.value().newInputFile(file.location(), file.length());
      // A FileIO that leaves the file to Hadoop may have moved it, and tells the configuration.
      return input instanceof HadoopInputFile hadoop
          ? HadoopFile.opener(hadoop.getConf(), NONE)
              .open(new DataFile(file.index(), hadoop.location(), file.length(), file.modified()))
          : new IcebergFile(input, file.length());
    };
  }
}
