package dev.nestedparquet.spark.internal.table;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.Folder;
import dev.nestedparquet.jointree.internal.split.ManagedFolders;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.HadoopListing;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkVariants;
import dev.nestedparquet.spark.internal.exec.ScanSource;
import dev.nestedparquet.spark.internal.exec.SourceFiles;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.rewrite.TableFormat;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.StructType;

/**
 * A snapshot of an Iceberg or Delta table, where a user may also give files.
 *
 * @param name its name or folder, as it was given
 * @param rows the table through its format's own reader
 */
public record LakeTable(String name, Dataset<Row> rows) {
  /** The table that a path names, if it is one and its format's library is there. */
  public static Optional<LakeTable> find(
      SparkSession spark, String text, Map<String, String> options) {
    List<TableFormat> formats =
        Arrays.stream(TableFormat.values()).filter(TableFormat::isPresent).toList();
    if (formats.isEmpty() || text.isEmpty()) {
      return Optional.empty();
    }
    Map<String, String> passed = ReadOptions.withoutRelation(options);
    Optional<Folder> folder =
        HadoopListing.folderAt(
            text, spark.sessionState().newHadoopConfWithOptions(Scala.map(options)));
    if (folder.isEmpty()) {
      return isTableName(spark, text)
          ? Optional.of(new LakeTable(text, Classic.table(spark, text, passed)))
          : Optional.empty();
    }
    try {
      // A Delta table may keep a copy of its metadata for Iceberg's readers, which lags behind.
      return formats.stream()
          .filter(format -> manages(format, folder.get()))
          .max(Comparator.comparing(TableFormat.DELTA::equals))
          .map(format -> new LakeTable(text, format.load(spark, text, passed)));
    } catch (Declined why) {
      throw refusal(text, why);
    }
  }

  /** Lists a table, or else files, folders and globs. */
  public static FileSet open(
      SparkSession session,
      List<String> paths,
      Map<String, String> options,
      Optional<StructType> given) {
    SparkSession spark = Classic.session(session);
    Optional<LakeTable> table =
        paths.size() == 1 ? find(spark, paths.get(0), options) : Optional.empty();
    if (table.isEmpty()) {
      return FileSet.open(spark, paths, options, given);
    } else if (given.isPresent()) {
      throw new NestedParquetException(
          paths.get(0) + " is a table with a schema of its own. Give none.");
    }
    try {
      return table.get().files(options);
    } catch (Declined why) {
      throw refusal(paths.get(0), why);
    }
  }

  /**
   * The snapshot's files, as the format's own planner lists them.
   *
   * @throws Declined unless our scan gives the same rows as the format's reader
   */
  public FileSet files(Map<String, String> options) {
    SparkSession spark = Classic.session(rows.sparkSession());
    return spark.withActive(() -> list(spark, options));
  }

  private FileSet list(SparkSession spark, Map<String, String> options) {
    LogicalPlan leaf =
        leaf(rows).orElseThrow(() -> new Declined("its reader does more than scan files"));
    if (Plans.nodes(rows.queryExecution().analyzed()).stream()
        .anyMatch(node -> onlyPads(node) && !keepsRows(node))) {
      throw new Declined(
          "Spark pads its char columns as it reads, unless spark.sql.readSideCharPadding is false");
    }
    LogicalPlan optimized = spark.sessionState().optimizer().execute(leaf);
    if (!Plans.nodes(optimized).stream().allMatch(LakeTable::keepsRows)) {
      throw new Declined("a rule of the session changes its rows");
    }
    // Without a query's root above it, the plan is left as Spark makes it.
    SparkPlan scan = spark.sessionState().planner().plan(optimized).next().collectLeaves().head();
    ScanSource source =
        TableFormat.of(scan)
            .orElseThrow(() -> new Declined("its reader is " + scan.nodeName()))
            .replace(scan, false)
            .source();
    Set<String> columns = Set.of(leaf.schema().fieldNames());
    List<Split.Piece> pieces = SourceFiles.of(source, spark.sparkContext());
    requireEachFileOnce(pieces);
    List<DataFile> files = pieces.stream().map(piece -> within(columns, piece.file())).toList();
    return FileSet.ofTable(spark, name, leaf.schema(), files, options, source.files().rules());
  }

  /** Iceberg gives a file's rows as often as it was added, but a set of files has each once. */
  private static void requireEachFileOnce(List<Split.Piece> pieces) {
    Map<String, Long> bytes = new HashMap<>();
    for (Split.Piece piece : pieces) {
      DataFile file = piece.file();
      long length = piece.part().to() - piece.part().from();
      if (bytes.merge(file.location(), length, Long::sum) > file.length()) {
        throw new Declined("it holds the file " + file.location() + " more than once");
      }
    }
  }

  /** An extension may filter or mask a table's rows. Spark itself only takes variants apart. */
  private static boolean keepsRows(LogicalPlan operator) {
    return operator instanceof Project project
        ? project
            .projectList()
            .forall(
                column ->
                    column instanceof Attribute
                        || column
                            .toAttribute()
                            .dataType()
                            .existsRecursively(SparkVariants::isVariant))
        : operator.children().isEmpty();
  }

  /** A scan may have constants for its own use, such as the fields of {@code _metadata}. */
  private static DataFile within(Set<String> columns, DataFile file) {
    if (columns.containsAll(file.partition().keySet())) {
      return file;
    }
    Map<String, Constant> values = new HashMap<>(file.partition());
    values.keySet().retainAll(columns);
    return new DataFile(0, file.location(), file.length(), file.modified(), values, file.entry());
  }

  private static boolean manages(TableFormat format, Folder folder) {
    return switch (format) {
      case ICEBERG -> ManagedFolders.isIcebergTable(folder);
      case DELTA -> ManagedFolders.isDeltaTable(folder);
    };
  }

  private static boolean isTableName(SparkSession spark, String text) {
    try {
      return leaf(spark.table(text)).isPresent();
    } catch (Exception failure) {
      // Scala does not declare it. A text that is no name at all gives one too.
      if (failure instanceof AnalysisException) {
        return false;
      }
      throw failure;
    }
  }

  /** The plan's one leaf, if a table format reads it and nothing above changes its rows. */
  private static Optional<LogicalPlan> leaf(Dataset<Row> rows) {
    LogicalPlan plan = rows.queryExecution().analyzed();
    while (plan instanceof SubqueryAlias || onlyPads(plan)) {
      plan = plan.children().head();
    }
    return Optional.of(plan).filter(leaf -> TableFormat.of(leaf).isPresent());
  }

  /** Spark pads a {@code char(n)} as it reads, since not every writer does. */
  private static boolean onlyPads(LogicalPlan plan) {
    return plan instanceof Project project
        && project
            .projectList()
            .forall(
                column ->
                    column instanceof Attribute
                        || CharVarcharUtils.getRawType(column.metadata()).isDefined());
  }

  private static NestedParquetException refusal(String table, Declined why) {
    return new NestedParquetException(
        NestedParquetException.Code.UNSUPPORTED,
        "Cannot read the table %s as relations, because %s. Query it through its own format."
            .formatted(table, why.getMessage()));
  }
}
