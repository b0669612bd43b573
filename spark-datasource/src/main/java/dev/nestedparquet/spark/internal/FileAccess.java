package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.FileOpener;
import java.io.Serializable;

/** How the driver and the tasks reach a set's files. */
public interface FileAccess extends Serializable {
  FileOpener opener();
}
