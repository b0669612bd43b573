package dev.nestedparquet.spark;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.JarCheck;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.table.LakeTable;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * One listing of Parquet files. The keys of all its relations agree with each other, even while a
 * folder grows; those of separate {@code load} calls agree only if they saw the same files.
 *
 * <pre>{@code
 * NestedParquet users = NestedParquet.open(spark, "data/users");
 * Dataset<Row> posts = users.node("posts");
 * Dataset<Row> comments = users.node("posts.comments");
 * posts.join(comments, posts.col("_sk").equalTo(comments.col("_ak1")));
 * }</pre>
 */
public final class NestedParquet {
  private final SparkSession spark;
  private final FileSet files;
  private final String keyPrefix;

  private NestedParquet(SparkSession spark, FileSet files, String keyPrefix) {
    this.spark = spark;
    this.files = files;
    this.keyPrefix = keyPrefix;
  }

  /** Lists files, folders and globs; or one Iceberg or Delta table, by its name or its folder. */
  public static NestedParquet open(SparkSession spark, String... paths) {
    return open(spark, Map.of(), paths);
  }

  /** Lists them with the options of the format, other than those that choose a relation. */
  public static NestedParquet open(
      SparkSession spark, Map<String, String> options, String... paths) {
    JarCheck.require();
    ReadOptions parsed = new ReadOptions(options);
    parsed.requireNoRelation();
    return new NestedParquet(
        spark,
        LakeTable.open(spark, List.of(paths), options, Optional.empty()),
        parsed.keyPrefix());
  }

  /** All nodes, each before its children; the first is the root. */
  public List<Node> nodes() {
    return files.root().subtree();
  }

  /** The root's columns and its key. */
  public Dataset<Row> root() {
    return node("");
  }

  /** A node's columns, with its keys and position: the option {@code node}. */
  public Dataset<Row> node(String path) {
    return frame(Relations.node(files.root().find(FieldPath.parse(path)), keyPrefix));
  }

  /** The record with the lists on these paths joined: the option {@code flatten}. */
  public Dataset<Row> flatten(String... paths) {
    return frame(
        Relations.flatten(files.root(), files.root().findAll(paths), JoinKind.INNER, keyPrefix));
  }

  /**
   * Like {@link #flatten}, but keeps rows whose list is null or empty: the option {@code outer}.
   */
  public Dataset<Row> flattenOuter(String... paths) {
    return frame(
        Relations.flatten(files.root(), files.root().findAll(paths), JoinKind.OUTER, keyPrefix));
  }

  private Dataset<Row> frame(Relation relation) {
    return Classic.dataFrame(spark, new NestedTable(files, relation).plan());
  }
}
