package dev.nestedparquet.spark.lakes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.NestedParquetExtensions;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.NestedScanExec;
import dev.nestedparquet.spark.internal.rewrite.Decisions;
import dev.nestedparquet.spark.internal.rewrite.TableFormat;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.iceberg.Table;
import org.apache.iceberg.spark.Spark3Util;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;

/**
 * The one session of the tests, in which each query is held against the format's own reader. The
 * catalog {@code ice} keeps Iceberg tables in folders, and {@code memory} in a {@code FileIO} that
 * no Hadoop file system can reach.
 */
final class Lake {
  static final Path HOME =
      Path.of("target", "test-data", UUID.randomUUID().toString()).toAbsolutePath();
  static final SparkSession SPARK = start();

  /** Some records with a list, for a range of ids. */
  static final String ORDERS =
      """
      SELECT id, concat('r', id %% 2) AS region,
        CASE WHEN id %% 11 <> 0 THEN transform(slice(array(1, 2, 3), 1, int(id %% 4)), i ->
          CASE WHEN (id + i) %% 13 <> 0 THEN named_struct('qty', int(id %% 7) + i, 'cost', 100 * i) END) END AS items
      FROM range(%d, %d, 1, 1)""";

  private Lake() {}

  private static SparkSession start() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        // The acceptance checks list ours last.
        .config(
            "spark.sql.extensions",
            NestedParquetExtensions.class.getName()
                // On Spark 3.5, Iceberg's rules fail on an UPDATE that Delta's have not seen yet.
                + ",io.delta.sql.DeltaSparkSessionExtension"
                + (TableFormat.ICEBERG.isPresent()
                    ? ",org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions"
                    : ""))
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.sql.warehouse.dir", HOME.resolve("delta").toString())
        .config("spark.sql.catalog.ice", "org.apache.iceberg.spark.SparkCatalog")
        .config("spark.sql.catalog.ice.type", "hadoop")
        .config("spark.sql.catalog.ice.warehouse", HOME.resolve("iceberg").toString())
        .config("spark.sql.catalog.memory", "org.apache.iceberg.spark.SparkCatalog")
        .config(
            "spark.sql.catalog.memory.catalog-impl", "org.apache.iceberg.inmemory.InMemoryCatalog")
        .config("spark.sql.catalog.memory.warehouse", "memory://lake")
        // Spark 3.5 has this off by default.
        .config("spark.sql.sources.v2.bucketing.enabled", true)
        // Small files get several row groups, pages and tasks.
        .config("spark.hadoop.parquet.block.row.count.limit", 70)
        .config("spark.hadoop.parquet.page.row.count.limit", 20)
        .config("spark.sql.files.maxPartitionBytes", "16k")
        .config("spark.sql.files.openCostInBytes", "1k")
        // Compiling would take longer than the tiny queries do.
        .config("spark.sql.codegen.wholeStage", false)
        .config("spark.sql.codegen.factoryMode", "NO_CODEGEN")
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .getOrCreate();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void sql(String statement, Object... arguments) {
    SPARK.sql(statement.formatted(arguments));
  }

  /** Creates a table of {@link #ORDERS} with the ids below 100. */
  static String create(String name, String clauses) {
    sql("CREATE TABLE %s %s AS %s", name, clauses, ORDERS.formatted(0, 100));
    return name;
  }

  static void append(String table, int from, int to) {
    sql("INSERT INTO %s %s", table, ORDERS.formatted(from, to));
  }

  static Table iceberg(String name) {
    try {
      return Spark3Util.loadIcebergTable(SPARK, name);
    } catch (org.apache.spark.sql.AnalysisException e) {
      throw new AssertionError(e);
    }
  }

  static List<String> rows(Dataset<Row> frame) {
    return frame.collectAsList().stream().map(Row::json).sorted().toList();
  }

  /** The rows of a query through the format's own reader. */
  static List<String> expected(Supplier<Dataset<Row>> query) {
    return with(Settings.REWRITE, "false", () -> rows(query.get()));
  }

  static List<String> expected(String query) {
    return expected(() -> SPARK.sql(query));
  }

  static <T> T with(String setting, String value, Supplier<T> work) {
    SPARK.conf().set(setting, value);
    try {
      return work.get();
    } finally {
      SPARK.conf().unset(setting);
    }
  }

  static Dataset<Row> assertTaken(String query) {
    return assertTaken(() -> SPARK.sql(query));
  }

  /** Asserts that our scan reads a query's lists, and that the rows are the same. */
  static Dataset<Row> assertTaken(Supplier<Dataset<Row>> query) {
    Dataset<Row> frame = assertSame(query);
    assertThat(scans(frame.queryExecution().sparkPlan())).as(() -> explain(frame)).isNotEmpty();
    return frame;
  }

  static void assertLeftAlone(String query, String reason) {
    Dataset<Row> frame = assertSame(() -> SPARK.sql(query));
    assertThat(scans(frame.queryExecution().sparkPlan())).isEmpty();
    assertThat(Decisions.of(frame.queryExecution()))
        .anyMatch(decision -> decision.contains(reason), reason);
  }

  private static Dataset<Row> assertSame(Supplier<Dataset<Row>> query) {
    List<String> expected = expected(query);
    Dataset<Row> frame = query.get();
    assertThat(rows(frame)).as(() -> explain(frame)).containsExactlyElementsOf(expected);
    return frame;
  }

  static List<SparkPlan> scans(SparkPlan plan) {
    return Plans.nodes(plan).stream().filter(NestedScanExec.class::isInstance).toList();
  }

  /** The files that our one scan reads, in a query that is run without adaptive execution. */
  static long filesRead(String query) {
    Dataset<Row> frame = with("spark.sql.adaptive.enabled", "false", () -> assertTaken(query));
    return scans(frame.queryExecution().executedPlan()).get(0).longMetric("numFiles").value();
  }

  /** What became of the candidates in a statement, and in the queries that it runs. */
  static String decisionsIn(Runnable statement) {
    java.io.StringWriter log = new java.io.StringWriter();
    WriterAppender appender = WriterAppender.newBuilder().setName("test").setTarget(log).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger(Decisions.class);
    logger.addAppender(appender);
    logger.setAdditive(false);
    logger.setLevel(Level.INFO);
    try {
      statement.run();
    } finally {
      logger.removeAppender(appender);
    }
    return log.toString();
  }

  private static String explain(Dataset<Row> frame) {
    return Decisions.of(frame.queryExecution()) + "\n" + frame.queryExecution().sparkPlan();
  }
}
