package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * One listing of files, with the settings that it was opened under. All its scans share its splits.
 */
public final class FileSet {
  private final SparkSession spark;
  private final List<String> paths;
  private final Map<String, String> options;
  private final Configuration hadoop;
  private final PinnedFiles files;
  private final Node root;
  private final SplitSizes sizes;
  private final Set<ReadOptions.Pushdown> pushdowns;
  private final ScanSettings settings;

  private @Nullable List<Split> splits;
  private @Nullable Broadcast<SerializableConfiguration> broadcast;

  /** Lists files, folders and globs. The file whose path sorts first gives the schema. */
  public static FileSet open(
      org.apache.spark.sql.SparkSession spark, List<String> paths, Map<String, String> options) {
    return new FileSet(classic(spark), List.copyOf(paths), Map.copyOf(options));
  }

  /** The session as one that plans its own queries, which a Spark Connect client does not. */
  public static SparkSession classic(org.apache.spark.sql.SparkSession spark) {
    if (spark instanceof SparkSession classic) {
      return classic;
    }
    throw new NestedParquetException(
        "This needs a classic Spark session. Over Spark Connect, use the format or SQL.");
  }

  private FileSet(SparkSession spark, List<String> paths, Map<String, String> options) {
    this.spark = spark;
    this.paths = paths;
    this.options = options;
    ReadOptions parsed = new ReadOptions(options);
    pushdowns = parsed.pushdowns();
    settings =
        new ScanSettings(parsed.batchSize(), pushdowns.contains(ReadOptions.Pushdown.SKIPPING));
    SQLConf conf = spark.sessionState().conf();
    hadoop = spark.sessionState().newHadoopConfWithOptions(Scala.map(options));
    TypeOptions types =
        new TypeOptions(
            conf.isParquetBinaryAsString(),
            conf.parquetInferTimestampNTZEnabled(),
            conf.legacyParquetNanosAsLong(),
            Boolean.parseBoolean(
                conf.getConfString(
                    "spark.sql.parquet.reader.respectUnknownTypeAnnotation.enabled", "false")));
    files =
        new PinnedFiles(
            HadoopListing.list(spark, paths, options, hadoop), HadoopFile.opener(hadoop), types);
    root = Node.root(files.footer(files.files().get(0)).schema().recordType());
    int tasks = (Integer) conf.filesMinPartitionNum().getOrElse(spark::leafNodeDefaultParallelism);
    long maxBytes = Math.max(1, conf.filesMaxPartitionBytes());
    sizes =
        new SplitSizes(
            tasks, Math.max(1, Math.min(conf.filesOpenCostInBytes(), maxBytes)), maxBytes);
  }

  public Node root() {
    return root;
  }

  public PinnedFiles files() {
    return files;
  }

  public ScanSettings settings() {
    return settings;
  }

  public boolean pushes(ReadOptions.Pushdown pushdown) {
    return pushdowns.contains(pushdown);
  }

  public synchronized List<Split> splits() {
    if (splits == null) {
      splits = SplitPlanner.plan(files, sizes);
    }
    return splits;
  }

  /** The Hadoop configuration, which is large, for the tasks. */
  public synchronized Broadcast<SerializableConfiguration> hadoopConfiguration() {
    if (broadcast == null) {
      broadcast =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .broadcast(new SerializableConfiguration(hadoop));
    }
    return broadcast;
  }

  /** Equal sets give the same rows, keys and splits. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileSet set
        && files.files().equals(set.files.files())
        && files.types().equals(set.files.types())
        && sizes.equals(set.sizes)
        && options.equals(set.options);
  }

  @Override
  public int hashCode() {
    return Objects.hash(files.files().size(), files.files().get(0));
  }

  @Override
  public String toString() {
    return paths.get(0) + (paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
  }
}
