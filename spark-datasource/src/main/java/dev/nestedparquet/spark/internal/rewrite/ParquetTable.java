package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.SparkEra;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.SparkVariants;
import dev.nestedparquet.spark.internal.exec.SparkFileSource;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.physical.SinglePartition$;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** A table of Spark's own Parquet reader, of which our scan gives the very same rows. */
public final class ParquetTable {
  /** Other listings belong to table formats, which may hide rows or rename columns. */
  private static final Set<Class<?>> PLAIN_LISTINGS =
      Set.of(InMemoryFileIndex.class, CatalogFileIndex.class, SparkEra.STREAM_LISTING);

  private ParquetTable() {}

  /** Whether a leaf of a logical plan is a table of Parquet files, and has a list or a map. */
  static boolean hasLists(LogicalPlan leaf) {
    boolean sparks =
        leaf instanceof LogicalRelation logical
            && logical.relation() instanceof HadoopFsRelation files
            && files.fileFormat() instanceof ParquetFileFormat;
    return (sparks || TableFormat.of(leaf).isPresent()) && Catalyst.holdsList(leaf.schema());
  }

  /** Whether this is Spark's other reader of Parquet, which a session must choose. */
  static boolean isSecondReader(Scan scan) {
    return scan instanceof org.apache.spark.sql.execution.datasources.v2.parquet.ParquetScan;
  }

  /** What the log calls a scan. */
  static String candidate(SparkPlan scan) {
    return "the lists of "
        + (scan instanceof BatchScanExec source
            ? source.table().name()
            : SparkFileSource.name((FileSourceScanExec) scan));
  }

  /**
   * Our scan in place of Spark's.
   *
   * @param anyOrder whether tasks may share row groups, which changes the rows of each
   * @throws Declined if Spark does something in reading the table that the scan does not
   */
  static ForeignScan replace(FileSourceScanExec scan, boolean anyOrder) {
    HadoopFsRelation table = scan.relation();
    if (table.fileFormat().getClass() != ParquetFileFormat.class) {
      throw new Declined("its format is " + table.fileFormat().getClass().getName());
    }
    if (!PLAIN_LISTINGS.contains(table.location().getClass())) {
      throw new Declined("its files are listed by " + table.location().getClass().getName());
    }
    requireReadable(scan);
    FileSet files;
    try {
      files =
          FileSet.withoutFiles(
              scan.relation().sparkSession(),
              storedSchema(scan),
              scan.relation().partitionSchema(),
              Scala.javaMap(scan.relation().options()));
    } catch (NestedParquetException refusal) {
      throw new Declined("the scan does not read the table: " + refusal.getMessage());
    }
    return replace(scan, anyOrder, files, SparkFileSource.Listing.PLAIN);
  }

  /** Likewise for a format that builds on Spark's reader. */
  public static ForeignScan replace(
      FileSourceScanExec scan, boolean anyOrder, FileSet files, SparkFileSource.Listing listing) {
    boolean shares = anyOrder && scan.fileConstantMetadataColumns().isEmpty();
    return new ForeignScan(
        new SparkFileSource(
            scan, files, shares ? Split.Ranges.SHARES : Split.Ranges.WHOLE_ROW_GROUPS, listing),
        SparkFileSource.fileFilters(scan),
        Scala.list(scan.output()).stream().map(attribute -> column(scan, attribute)).toList());
  }

  /** The columns that a scan reads from its files. */
  public static StructType storedSchema(FileSourceScanExec scan) {
    return new StructType(
        Arrays.stream(scan.requiredSchema().fields())
            .filter(field -> !isRowIndex(field.name()))
            .toArray(StructField[]::new));
  }

  private static ScanTerm column(FileSourceScanExec scan, Attribute attribute) {
    if (isRowIndex(attribute.name())) {
      return new ScanColumn.RecordIndex();
    }
    boolean metadata =
        scan.fileConstantMetadataColumns()
            .exists(field -> field.exprId().equals(attribute.exprId()));
    String name = metadata ? SparkFileSource.metadataName(attribute) : attribute.name();
    ScanTerm column = ForeignScan.column(name, attribute.dataType());
    Option<Object> index = scan.requiredSchema().getFieldIndex(attribute.name());
    Object fallback =
        metadata || index.isEmpty()
            ? null
            : ResolveDefaultColumns.existenceDefaultValues(scan.requiredSchema())[
                (Integer) index.get()];
    if (fallback == null) {
      return column;
    }
    ScanTerm inOldFiles =
        TermTranslator.translate(new Literal(fallback, attribute.dataType()), Map.of());
    return Call.of(
            Operator.IF, List.of(new ScanColumn.Stored(FieldPath.of(name)), column, inOldFiles))
        .orElseThrow();
  }

  private static boolean isRowIndex(String column) {
    return column.equals(ParquetFileFormat.ROW_INDEX_TEMPORARY_COLUMN_NAME());
  }

  /** Declines a scan in which a setting or a type makes Spark's reader differ from ours. */
  static void requireReadable(FileSourceScanExec scan) {
    HadoopFsRelation table = scan.relation();
    Settings settings = new Settings(table.sparkSession().sessionState().conf());
    settings
        .reasonToLeaveAlone(table)
        .ifPresent(
            reason -> {
              throw new Declined(reason);
            });
    if (scan.outputPartitioning().equals(SinglePartition$.MODULE$)) {
      throw new Declined("it is so small that Spark runs the query in a single task");
    }
    for (Attribute column : Scala.list(scan.output())) {
      if (SparkTypes.stored(column.dataType()).isEmpty()
          || column.dataType().existsRecursively(ParquetTable::isVariant)) {
        throw new Declined(column.name() + " has the type " + column.dataType().catalogString());
      }
    }
  }

  /** Spark may have replaced a variant by a struct of the paths that the query takes from it. */
  private static boolean isVariant(DataType type) {
    return SparkVariants.isVariant(type) || SparkVariants.isExtraction(type);
  }
}
