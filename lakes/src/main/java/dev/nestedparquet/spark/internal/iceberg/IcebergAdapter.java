package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.Calendars;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.FileAccess;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.HadoopAccess;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.TableRules;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.rewrite.ForeignScan;
import dev.nestedparquet.spark.internal.rewrite.TableAdapter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.iceberg.BaseMetadataTable;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.ScanTask;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.hadoop.HadoopTables;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.unsafe.types.UTF8String;

/** Takes over a scan that Iceberg has planned, with its snapshot, its pruning and its tasks. */
public final class IcebergAdapter implements TableAdapter {
  /** The other scans serve change logs, rewrites of files and commands such as {@code MERGE}. */
  private static final Set<String> QUERY_SCANS =
      Set.of("SparkBatchQueryScan", "SparkIncrementalAppendScan");

  /** Iceberg's reader for Spark 4.1 has dropped these, and would read the latest snapshot. */
  private static final List<String> OLD_TIME_TRAVEL =
      List.of("snapshot-id", "as-of-timestamp", "tag");

  /** Iceberg's reader has no settings for types, and knows only one calendar. */
  private static final TypeOptions TYPES =
      new TypeOptions(
          false,
          true,
          false,
          false,
          true,
          new Calendars(
              Calendars.Mode.AS_STORED,
              Calendars.Mode.AS_STORED,
              null,
              null,
              Calendars.DEFAULT.rule()),
          ReadSchema.UNKNOWN);

  public IcebergAdapter() {
    PlannedPartition.requireFields();
  }

  @Override
  public ForeignScan replace(SparkPlan leaf, boolean anyOrder) {
    BatchScanExec scan = (BatchScanExec) leaf;
    Table table = queriedTable(scan);
    List<PlannedPartition> partitions =
        Scala.list(scan.inputPartitions()).stream().map(PlannedPartition::new).toList();
    partitions.forEach(
        partition -> partition.tasks().forEach(task -> requireReadable(task, table)));

    // Only a partition tells the ids of the fields. Without one, no file is read.
    Optional<PlannedPartition> any = partitions.stream().findFirst();
    IcebergColumns columns =
        any.map(first -> IcebergColumns.of(first.projection(), table)).orElse(IcebergColumns.NONE);
    FileAccess access =
        any.<FileAccess>map(PlannedPartition::access)
            .orElseGet(() -> HadoopAccess.of(scan.session(), Map.of()));
    FileSet files =
        FileSet.withoutFiles(
            scan.session(), scan.schema(), new TableRules(access, TYPES, columns.ids()));
    return new ForeignScan(
        new IcebergTasks(
            scan, files, columns, anyOrder ? Split.Ranges.SHARES : Split.Ranges.WHOLE_ROW_GROUPS),
        Scala.list(scan.runtimeFilters()),
        Scala.list(scan.output()).stream().map(columns::term).toList());
  }

  /** The table of a scan that reads its rows, and promises nothing that ours does not keep. */
  private static Table queriedTable(BatchScanExec scan) {
    if (!(scan.table() instanceof SparkTable source)
        || !QUERY_SCANS.contains(scan.scan().getClass().getSimpleName())) {
      throw new Declined(
          "it is no plain query, but a %s of a %s"
              .formatted(
                  scan.scan().getClass().getSimpleName(), scan.table().getClass().getSimpleName()));
    } else if (source.table() instanceof BaseMetadataTable) {
      throw new Declined("it is a table of Iceberg's metadata");
    } else if (!(scan.outputPartitioning() instanceof UnknownPartitioning)
        || scan.outputOrdering().nonEmpty()) {
      throw new Declined("Spark relies on how Iceberg groups or orders its rows");
    }
    return source.table();
  }

  private static void requireReadable(ScanTask planned, Table table) {
    if (!(planned instanceof FileScanTask task) || task.isDataTask()) {
      throw new Declined("it has a task that reads no data file");
    } else if (task.file().format() != FileFormat.PARQUET) {
      throw new Declined("it has a data file in the format " + task.file().format());
    } else if (task.file().keyMetadata() != null
        || task.deletes().stream().anyMatch(file -> file.keyMetadata() != null)) {
      throw new Declined("its files are encrypted");
    }
    for (DeleteFile file : task.deletes()) {
      for (int id : Objects.requireNonNullElse(file.equalityFieldIds(), List.<Integer>of())) {
        if (IcebergDeletes.column(table, id).isEmpty()) {
          throw new Declined("rows are deleted by the value of a field within a struct");
        }
      }
    }
  }

  @Override
  public Dataset<Row> load(SparkSession spark, String folder, Map<String, String> given) {
    CaseInsensitiveStringMap options = new CaseInsensitiveStringMap(given);
    Table table;
    try {
      table =
          new HadoopTables(spark.sessionState().newHadoopConfWithOptions(Scala.map(given)))
              .load(folder);
    } catch (NoSuchTableException e) {
      throw new NestedParquetException(
          folder
              + " is an Iceberg table whose current version only its catalog knows. Give its name.",
          e);
    }
    return Classic.dataFrame(
        spark, IcebergRelease.relation(snapshot(spark, table, options), options));
  }

  private static SparkTable snapshot(
      SparkSession spark, Table table, CaseInsensitiveStringMap options) {
    if (OLD_TIME_TRAVEL.stream().anyMatch(options::containsKey)
        || Stream.of("versionAsOf", "timestampAsOf", "branch").filter(options::containsKey).count()
            > 1) {
      throw new NestedParquetException(
          "Choose a snapshot by one of the options versionAsOf, timestampAsOf and branch.");
    } else if (options.containsKey("versionAsOf")) {
      return IcebergRelease.atVersion(table, options.get("versionAsOf"));
    } else if (options.containsKey("timestampAsOf")) {
      long micros =
          DateTimeUtils.stringToTimestampAnsi(
              UTF8String.fromString(options.get("timestampAsOf")),
              DateTimeUtils.getZoneId(spark.sessionState().conf().sessionLocalTimeZone()),
              null);
      return IcebergRelease.atTime(table, micros);
    }
    return IcebergRelease.current(spark, table, options);
  }
}
