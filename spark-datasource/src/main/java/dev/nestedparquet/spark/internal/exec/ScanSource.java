package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.internal.TypeOptions;
import dev.nestedparquet.spark.internal.FileSet;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.metric.SQLMetric;

/** Where a scan's files come from. Equal sources give the same rows in the same partitions. */
public interface ScanSource {
  /** The files of one task. */
  interface Task extends Serializable {
    /** The rows of the context's plan, before any aggregation. */
    BatchReader open(ScanContext context, FileOpener opener, TypeOptions types);

    default List<String> preferredHosts() {
      return List.of();
    }
  }

  /** The settings that the files are read under. */
  FileSet files();

  /** How the rows are partitioned, in terms of the scan's attributes. */
  Partitioning partitioning();

  /**
   * Whether task i has the same whole records in all such scans of these files. Operators above
   * rely on that, even if they leave the scan none of the columns that ask for it.
   */
  default boolean isAligned() {
    return false;
  }

  /**
   * Lists the tasks, and sets those of the metrics that describe the listing.
   *
   * @param fileFilters conditions that whole files pass or fail
   */
  List<Task> tasks(ScanPlan plan, List<Expression> fileFilters, Map<String, SQLMetric> metrics);
}
