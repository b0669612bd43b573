package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.Calendars;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.catalyst.FileSourceOptions;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.Utils;

/** Every setting that we read: our own and Spark's, from a session and the options of one read. */
public record Settings(SQLConf conf, ReadOptions options) {
  public static final String REWRITE = "spark.nestedParquet.rewrite.enabled";
  public static final String FAIL_ON_PLANNING_ERROR = "spark.nestedParquet.failOnPlanningError";
  public static final String HEAVY_KEYS = "spark.nestedParquet.heavyKeys.enabled";
  public static final String LOCAL_LOOPS = "spark.nestedParquet.localLoops.maxBytes";
  private static final String NULL_STRUCTS =
      "spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing";
  private static final String DECRYPTION = "parquet.crypto.factory.class";
  private static final ReadOptions NO_OPTIONS = new ReadOptions(Map.of());

  /** Spark's tables of old zone offsets, so that no timestamp differs from its own reader's. */
  private enum SparkRule implements Calendars.JulianRule {
    INSTANCE;

    @Override
    public long toGregorian(String zone, long micros) {
      return RebaseDateTime.rebaseJulianToGregorianMicros(zone, micros);
    }

    @Override
    public RuntimeException refusal(String option) {
      return DataSourceUtils.newRebaseExceptionInRead(
          option.equals(ReadOptions.INT96_REBASE_MODE) ? "Parquet INT96" : "Parquet");
    }
  }

  public Settings(SQLConf conf) {
    this(conf, NO_OPTIONS);
  }

  /** Those of the session that is planning a query on this thread. */
  public static Settings current() {
    return new Settings(SQLConf.get());
  }

  /** Those that Spark's own reader has with these options. */
  public static Settings ofSparksReader(
      org.apache.spark.sql.SparkSession spark, Map<String, String> options) {
    return new Settings(
        spark.sessionState().conf(), new ReadOptions(ReadOptions.withoutOurs(options)));
  }

  /** Ask only for a candidate, so that a bad value does not fail the SET that mends it. */
  public boolean rewrites() {
    return flag(REWRITE, true);
  }

  public boolean failsOnPlanningErrors() {
    return flag(FAIL_ON_PLANNING_ERROR, false);
  }

  public boolean splitsHeavyKeys() {
    return flag(HEAVY_KEYS, true);
  }

  /** The most bytes that a task may hold to run the loops of some groups; 0 if it runs none. */
  public long localLoopBytes() {
    String value = conf.getConfString(LOCAL_LOOPS, "256m");
    try {
      return JavaUtils.byteStringAsBytes(value);
    } catch (NumberFormatException e) {
      throw new NestedParquetException(
          LOCAL_LOOPS + " must be a size such as 256m, or 0, not '" + value + "'.");
    }
  }

  /** The most bytes of a relation that Spark broadcasts; negative if it broadcasts none. */
  public long broadcastBytes() {
    return conf.autoBroadcastJoinThreshold();
  }

  public int shufflePartitions() {
    return conf.numShufflePartitions();
  }

  /** The bytes that a task after a shuffle should have. */
  public long taskBytes() {
    return (Long) conf.getConf(SQLConf.ADVISORY_PARTITION_SIZE_IN_BYTES());
  }

  /** The bytes of a shuffle that Spark leaves to one task; negative if it coalesces none. */
  public long singleTaskBytes() {
    return conf.coalesceShufflePartitionsEnabled()
        ? (Long) conf.getConf(SQLConf.COALESCE_PARTITIONS_MIN_PARTITION_SIZE())
        : -1;
  }

  /** The most rows in a batch. Whoever has made Spark's batches smaller wants ours so too. */
  public int batchRows() {
    return Math.max(
        1, Math.min(conf.parquetVectorizedReaderBatchSize(), ScanSettings.DEFAULT.batchSize()));
  }

  public boolean adapts() {
    return conf.adaptiveExecutionEnabled();
  }

  /** Whether Spark generates one loop for a chain of operators with such rows. */
  public boolean compilesWholeStages(StructType schema) {
    return conf.wholeStageEnabled() && !WholeStageCodegenExec.isTooManyFields(conf, schema);
  }

  /** The text without whatever the session marks as secret. */
  public String redact(String text) {
    return Utils.redact(conf.stringRedactionPattern(), text);
  }

  /** Why only Spark's own reader may read a table under these settings, if that is so. */
  public Optional<String> reasonToLeaveAlone(HadoopFsRelation table) {
    if (!rewrites()) {
      return Optional.of(REWRITE + " is false");
    } else if (new FileSourceOptions(table.options()).ignoreCorruptFiles()) {
      return Optional.of("corrupt files are ignored, and each reader stops at another row of one");
    } else if (!(conf.parquetVectorizedReaderEnabled()
            && conf.parquetVectorizedReaderNestedColumnEnabled())
        && table.dataSchema().existsRecursively(DecimalType.class::isInstance)) {
      return Optional.of("without its vectorized reader, Spark rounds decimals to fit the schema");
    }
    boolean encrypted =
        table.options().contains(DECRYPTION)
            || conf.contains(DECRYPTION)
            || table.sparkSession().sparkContext().hadoopConfiguration().get(DECRYPTION) != null;
    return encrypted ? Optional.of("the files may be encrypted") : Optional.empty();
  }

  public TypeOptions types() {
    Calendars calendars =
        new Calendars(
            mode(ReadOptions.DATETIME_REBASE_MODE, SQLConf.PARQUET_REBASE_MODE_IN_READ().key()),
            mode(ReadOptions.INT96_REBASE_MODE, SQLConf.PARQUET_INT96_REBASE_MODE_IN_READ().key()),
            null,
            conf.isParquetINT96TimestampConversion()
                ? ZoneId.of(conf.sessionLocalTimeZone(), ZoneId.SHORT_IDS).getId()
                : null,
            SparkRule.INSTANCE);
    return new TypeOptions(
        conf.isParquetBinaryAsString(),
        conf.parquetInferTimestampNTZEnabled(),
        conf.legacyParquetNanosAsLong(),
        Boolean.parseBoolean(
            conf.getConfString(
                "spark.sql.parquet.reader.respectUnknownTypeAnnotation.enabled", "false")),
        conf.caseSensitiveAnalysis(),
        calendars,
        ReadSchema.UNKNOWN);
  }

  boolean mergesSchemas() {
    return options.flag(ReadOptions.MERGE_SCHEMA, conf.isParquetSchemaMergingEnabled());
  }

  Tolerance tolerance() {
    return new Tolerance(
        options.flag(ReadOptions.IGNORE_CORRUPT_FILES, conf.ignoreCorruptFiles()),
        options.flag(ReadOptions.IGNORE_MISSING_FILES, conf.ignoreMissingFiles()));
  }

  SplitSizes splitSizes(int defaultTasks) {
    int tasks = (Integer) conf.filesMinPartitionNum().getOrElse(() -> defaultTasks);
    long maxBytes = Math.max(1, conf.filesMaxPartitionBytes());
    return new SplitSizes(
        tasks, Math.max(1, Math.min(conf.filesOpenCostInBytes(), maxBytes)), maxBytes);
  }

  /** Those of a schema's ids that fields are matched by. */
  public FieldIds fieldIds(Map<FieldPath, Integer> ids) {
    return conf.parquetFieldIdReadEnabled()
        ? new FieldIds(
            ids,
            Map.of(),
            conf.ignoreMissingParquetFieldId()
                ? FieldIds.WithoutIds.MISSING
                : FieldIds.WithoutIds.FAIL)
        : FieldIds.NONE;
  }

  /**
   * Adds how Spark's own reader treats a struct or a list of which a file has none of the wanted
   * fields. It gives null, always before 4.1, and since then if a setting says so.
   */
  public FieldIds asInSparksReader(FieldIds ids) {
    boolean hasSetting = conf.isModifiable(NULL_STRUCTS);
    return !hasSetting || flag(NULL_STRUCTS, false) ? ids.needingLeaves() : ids;
  }

  private boolean flag(String key, boolean otherwise) {
    String value = conf.getConfString(key, Boolean.toString(otherwise)).trim();
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new NestedParquetException(key + " must be true or false, not '" + value + "'.");
    }
    return Boolean.parseBoolean(value);
  }

  private Calendars.Mode mode(String option, String setting) {
    String word =
        options.choice(
            option, conf.getConfString(setting), List.of("corrected", "legacy", "exception"));
    return Calendars.Mode.valueOf(word.toUpperCase(Locale.ROOT));
  }
}
