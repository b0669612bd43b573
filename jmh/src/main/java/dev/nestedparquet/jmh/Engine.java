package dev.nestedparquet.jmh;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of the results: one way to answer queries, in a JVM of its own.
 *
 * @param id its name on the command line
 * @param heap the value of -Xmx, where that is part of what is measured
 */
record Engine(String id, String title, Platform platform, @Nullable String heap) {
  static final Engine EXPLODE = new Engine("explode", "Spark explode", Platform.STOCK_SPARK);
  static final Engine PRUNED = new Engine("pruned", "Spark explode, pruned", Platform.STOCK_SPARK);
  static final Engine COMET = new Engine("comet", "Comet explode", Platform.COMET);
  static final Engine UNNEST = new Engine("unnest", "DuckDB unnest", Platform.DUCKDB);
  static final Engine SPARK_FLAT = new Engine("spark-flat", "Spark, flat", Platform.STOCK_SPARK);
  static final Engine DUCKDB_FLAT = new Engine("duckdb-flat", "DuckDB, flat", Platform.DUCKDB);
  static final Engine SPARK = new Engine("spark", "Ours, Spark", Platform.OUR_SPARK);
  static final Engine EMBEDDED = new Engine("embedded", "Ours, embedded", Platform.EMBEDDED);

  static final Engine STOCK = new Engine("off", "Stock Spark", Platform.STOCK_SPARK);
  static final Engine REWRITTEN = new Engine("on", "With the rewrite", Platform.REWRITING_SPARK);

  /** The engines that run a job as it was written. */
  static final List<Engine> UNCHANGED =
      List.of(STOCK, new Engine("comet", "Comet", Platform.COMET), REWRITTEN);

  Engine(String id, String title, Platform platform) {
    this(id, title, platform, null);
  }

  boolean isOurs() {
    return platform == Platform.OUR_SPARK
        || platform == Platform.REWRITING_SPARK
        || platform == Platform.EMBEDDED;
  }

  enum Platform {
    STOCK_SPARK,
    /** Spark with our extension, but with its rewrite of Spark's own scans off. */
    OUR_SPARK,
    /** Spark with our extension as it comes. */
    REWRITING_SPARK,
    /** Spark with Apache DataFusion Comet. */
    COMET,
    DUCKDB,
    EMBEDDED
  }
}
