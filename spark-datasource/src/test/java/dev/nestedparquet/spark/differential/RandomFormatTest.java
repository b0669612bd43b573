package dev.nestedparquet.spark.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random queries on a flattening by our format, in a session without the extension, give what they
 * give on the rows that stock Spark explodes.
 */
class RandomFormatTest {
  @TestFactory
  Stream<DynamicTest> sameRowsOrSameError(@TempDir Path folder) {
    return Seeds.tests(
        3,
        folder,
        RandomFormatTest::flattening,
        RandomQuery.Kind.UNORDERED,
        operators ->
            assertThat(operators)
                .as("scans that compute nothing")
                .noneMatch(BatchScanExec.class::isInstance));
  }

  private static Oracle flattening(Draws draws, Path folder) throws IOException {
    SparkSession stock = Seeds.session(TestSpark.withoutExtension());
    SparkSession ours = Seeds.session(TestSpark.withoutExtension());
    String path =
        draws.oneIn(2)
            ? RandomTables.foreign(draws, folder)
            : RandomTables.partitioned(draws, stock, folder);
    boolean outer = draws.oneIn(2);
    Dataset<Row> records = stock.read().parquet(path);
    Dataset<Row> exploded =
        records
            .selectExpr("*", (outer ? "posexplode_outer" : "posexplode") + "(items) AS (pos, item)")
            .drop("items")
            .withColumnRenamed("item", "items");
    List<Term> leaves =
        Scope.of(exploded.drop("pos").schema()).terms().stream()
            .flatMap(Term::parts)
            .filter(part -> Term.isScalar(part.type()))
            .toList();

    // They are stored, or Spark would reorder conditions by moving some below the generator.
    String stored = folder.resolve("exploded").toString();
    exploded.selectExpr(columns(leaves, "pos")).write().parquet(stored);
    stock.read().parquet(stored).createOrReplaceTempView("t");
    ours.read()
        .format("nested-parquet")
        .option("flatten", "items")
        .option("outer", outer)
        .option("batchSize", draws.pick("3", "2048"))
        .load(path)
        // Like every stored column, the position is to be nullable.
        .selectExpr(columns(leaves, "nullif(items._pos, -1)"))
        .createOrReplaceTempView("t");
    return new Oracle(stock, ours);
  }

  private static String[] columns(List<Term> leaves, String position) {
    return Stream.concat(
            leaves.stream()
                .map(leaf -> leaf + " AS " + leaf.sql().replace("`", "").replace('.', '_')),
            Stream.of(position + " AS pos"))
        .toArray(String[]::new);
  }
}
