package dev.nestedparquet.spark.internal.delta;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.HadoopAccess;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.TableRules;
import dev.nestedparquet.spark.internal.exec.SparkFileSource;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.rewrite.ForeignScan;
import dev.nestedparquet.spark.internal.rewrite.ParquetTable;
import dev.nestedparquet.spark.internal.rewrite.TableAdapter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.delta.DeltaParquetFileFormat;
import org.apache.spark.sql.delta.files.TahoeFileIndex;
import org.apache.spark.sql.delta.files.TahoeLogFileIndex;
import org.apache.spark.sql.delta.stats.PreparedDeltaFileIndex;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Takes over the scan that Delta has planned. By then Delta has pinned the snapshot, skipped files
 * by their statistics and told an open transaction what is read.
 *
 * <p>If a file has a deletion vector, Delta has also added a column that marks deleted rows, and a
 * filter on it. Our scan drops those rows itself, so for the rest the column is a constant.
 */
public final class DeltaAdapter implements TableAdapter {
  /** The other listings serve change feeds, streams and commands such as {@code MERGE}. */
  private static final Set<Class<?>> SNAPSHOTS =
      Set.of(PreparedDeltaFileIndex.class, TahoeLogFileIndex.class);

  /** The features that we read, or that do not bear on the rows of a data file. */
  private static final Set<String> READER_FEATURES =
      Set.of(
          "catalogManaged",
          "columnMapping",
          "deletionVectors",
          "timestampNtz",
          "typeWidening",
          "typeWidening-preview",
          "v2Checkpoint",
          "vacuumProtocolCheck",
          "variantShredding",
          "variantShredding-preview",
          "variantType",
          "variantType-preview");

  private static final Constant NOT_DELETED =
      Constant.of(ScalarType.of(ScalarType.Kind.TINYINT), 0);

  @Override
  public ForeignScan replace(SparkPlan leaf, boolean anyOrder) {
    if (!(leaf instanceof FileSourceScanExec scan)) {
      throw new Declined("Delta reads it as " + leaf.nodeName());
    }
    DeltaParquetFileFormat format = snapshotFormat(scan);

    SparkSession spark = scan.relation().sparkSession();
    Map<String, String> options = Scala.javaMap(scan.relation().options());
    Settings settings = Settings.ofSparksReader(spark, options);
    HadoopAccess access = HadoopAccess.of(spark, options);
    StructType stored = ParquetTable.storedSchema(scan);
    FieldIds ids = ColumnMapping.of(stored, format.prepareSchemaForRead(stored), settings);
    StructType schema = stored;
    for (StructField column : scan.relation().partitionSchema().fields()) {
      schema = schema.add(column);
    }
    FileSet files =
        FileSet.withoutFiles(spark, schema, new TableRules(access, settings.types(), ids));

    String table = ((TahoeFileIndex) scan.relation().location()).path().toString();
    // Delta skips by no subquery. Given the other conditions, it uses the list that it has
    // prepared.
    List<Expression> skipsBy =
        Scala.list(scan.dataFilters()).stream()
            .filter(filter -> !filter.exists(PlanExpression.class::isInstance))
            .toList();
    ForeignScan live =
        ParquetTable.replace(
            scan,
            anyOrder,
            files,
            new SparkFileSource.Listing(
                skipsBy, file -> DeletionVector.entry(file, table, access)));

    List<ScanTerm> columns = new ArrayList<>(live.columns());
    scan.schema()
        .getFieldIndex(DeltaParquetFileFormat.IS_ROW_DELETED_COLUMN_NAME())
        .foreach(marker -> columns.set((Integer) marker, NOT_DELETED));
    return new ForeignScan(live.source(), live.fileFilters(), columns);
  }

  /** The format of a scan that reads a snapshot's rows, and nothing else. */
  private static DeltaParquetFileFormat snapshotFormat(FileSourceScanExec scan) {
    HadoopFsRelation table = scan.relation();
    if (!(table.fileFormat() instanceof DeltaParquetFileFormat format)
        || format.getClass() != DeltaParquetFileFormat.class) {
      throw new Declined("its format is " + table.fileFormat().getClass().getName());
    } else if (format.isCDCRead()) {
      throw new Declined("it reads a change feed");
    } else if (!SNAPSHOTS.contains(table.location().getClass())) {
      throw new Declined(
          "its files are listed by %s, as for a command that changes rows"
              .formatted(table.location().getClass().getName()));
    } else if (scan.requiredSchema()
        .getFieldIndex(DeltaParquetFileFormat.ROW_INDEX_COLUMN_NAME())
        .isDefined()) {
      throw new Declined("Delta numbers its rows");
    }
    for (String feature : Scala.list(format.protocol().readerFeatureNames().toList())) {
      if (!READER_FEATURES.contains(feature)) {
        throw new Declined("the table has the feature " + feature);
      }
    }
    return format;
  }

  @Override
  public Dataset<Row> load(SparkSession spark, String folder, Map<String, String> options) {
    return spark.read().format("delta").options(options).load(folder);
  }
}
