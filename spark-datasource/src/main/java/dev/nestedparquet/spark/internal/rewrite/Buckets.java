package dev.nestedparquet.spark.internal.rewrite;

import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.bucketing.CoalesceBucketsInJoin;
import org.apache.spark.sql.execution.bucketing.DisableUnnecessaryBucketedScan;
import org.apache.spark.sql.execution.exchange.EnsureRequirements;
import scala.Option;

/**
 * Decides how a bucketed table is read. Spark settles that after planning, and only for its own
 * scans; so its rules are run here on its own plan, and their outcome is kept.
 */
final class Buckets {
  private final SparkPlan query;

  /** Takes a plan that has been through {@link #coalesce}. */
  Buckets(SparkPlan query) {
    this.query = query;
  }

  /**
   * Gives both sides of a join the same number of buckets, if the session asks for that. Later
   * Spark would not do it even for its own side, since the other one is ours.
   */
  static SparkPlan coalesce(SparkPlan query) {
    return CoalesceBucketsInJoin.apply(query);
  }

  /** One of the query's scans, as Spark would run it. */
  FileSourceScanExec settle(FileSourceScanExec scan) {
    if (!scan.bucketedScan()) {
      return scan;
    }
    SparkPlan shuffled = new EnsureRequirements(true, Option.empty()).apply(query);
    int index = query.collectLeaves().indexWhere(leaf -> leaf == scan);
    return (FileSourceScanExec)
        DisableUnnecessaryBucketedScan.apply(shuffled).collectLeaves().apply(index);
  }
}
