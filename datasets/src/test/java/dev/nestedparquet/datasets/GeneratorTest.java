package dev.nestedparquet.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nestedparquet.datasets.Generator.IfExists;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the generated files with DuckDB. */
class GeneratorTest {
  @TempDir Path folder;

  private double zipf;

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void nestedTpchHoldsTheRowsOfTheFlatTables(double factor) throws Exception {
    zipf = factor;
    write(Generator.TPCH_FLAT, 0.002);
    write(Generator.TPCH_CUSTOMERS, 0.002);
    write(Generator.TPCH_REGIONS, 0.002);
    assertThat(Generator.TPCH_FLAT.files(folder))
        .hasSize(8)
        .allMatch(file -> file.toFile().isFile());
    assertThat(number("SELECT count(*) FROM '$/orders.parquet'")).isEqualTo(3000);
    assertThat(number("SELECT count(*) FROM '$/regions.parquet'")).isEqualTo(5);

    String customers = "FROM '$/customers.parquet'";
    String joins =
        """
         JOIN '$/orders.parquet' ON o_custkey = c_custkey
         JOIN '$/lineitem.parquet' ON l_orderkey = o_orderkey
        """;
    assertSameRows("SELECT * EXCLUDE (orders) " + customers, "FROM '$/customer.parquet'");
    assertSameRows(
        unnest(unnest(customers, "orders"), "lineitems"), "FROM '$/customer.parquet'" + joins);

    write(Generator.TPCH_ORDERS, 0.002);
    assertSameRows("FROM '$/nested-orders.parquet'", unnestOnly("customers", "orders"));
    write(Generator.TPCH_NATIONS, 0.002);
    assertSameRows("FROM '$/nations.parquet'", unnestOnly("regions", "nations"));

    String regions = unnest(unnest("FROM '$/regions.parquet'", "nations"), "customers");
    assertSameRows(
        unnest(unnest(regions, "orders"), "lineitems"),
        """
        FROM '$/region.parquet' JOIN '$/nation.parquet' ON n_regionkey = r_regionkey
        JOIN '$/customer.parquet' ON c_nationkey = n_nationkey
        """
            + joins);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 4})
  void skewChangesOnlyTheKeysOfTpch(double factor) throws Exception {
    Generator.TPCH_FLAT.write(folder.resolve("even"), 0.005, Generator.DEFAULT_SEED, IfExists.FAIL);
    zipf = factor;
    write(Generator.TPCH_FLAT, 0.005);
    String orders = "SELECT * EXCLUDE (o_custkey) FROM '$/%sorders.parquet'";
    assertSameRows(orders.formatted(""), orders.formatted("even/"));
    String items = "SELECT * EXCLUDE (l_partkey, l_suppkey) FROM '$/%slineitem.parquet'";
    assertSameRows(items.formatted(""), items.formatted("even/"));
    assertThat(
            number(
                "SELECT count(*) FROM '$/lineitem.parquet' ANTI JOIN '$/partsupp.parquet'"
                    + " ON (l_partkey, l_suppkey) = (ps_partkey, ps_suppkey)"))
        .isZero();
    assertZipf("orders", "o_custkey", 500);
    assertZipf("lineitem", "l_partkey", 1000);
  }

  /** The three heaviest keys have their shares, within four standard deviations. */
  private void assertZipf(String table, String key, int keys) throws SQLException {
    String rows = "SELECT count(*) FROM '$/" + table + ".parquet'";
    double weights = IntStream.rangeClosed(1, keys).mapToDouble(r -> Math.pow(r, -zipf)).sum();
    for (int rank = 1; rank <= 3; rank++) {
      double expected = (double) number(rows) * Math.pow(rank, -zipf) / weights;
      long found = number(rows + " GROUP BY " + key + " ORDER BY 1 DESC OFFSET " + (rank - 1));
      assertThat((double) found).isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 313", "2.8, 64153"})
  void skewMovesVisitsToOneDay(double factor, long busiest) throws Exception {
    zipf = factor;
    write(Generator.VISIT_LOG, 0.01);
    String visits = " FROM '$/visit-log.parquet'";
    assertThat(number("SELECT count(*)" + visits)).isEqualTo(80_000);
    assertThat(number("SELECT count(*)" + visits + " GROUP BY day ORDER BY 1 DESC"))
        .isCloseTo(busiest, within(20L));
    assertThat(number("SELECT count(DISTINCT (day, ip))" + visits)).isBetween(43_000L, 46_000L);
  }

  @Test
  void refusesSkewWhereThereIsNone() {
    zipf = 1;
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(Generator.DEPTH, 0.001))
        .withMessageContaining("Zipf");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void everyDepthHasTheSameLeaves() throws Exception {
    write(Generator.DEPTH, 0.0012345);
    assertThat(number("SELECT count(DISTINCT v0) FROM '$/depth-0.parquet'")).isEqualTo(12_345);
    assertThat(number("SELECT count(*) FROM '$/depth-2.parquet'")).isEqualTo(124);
    for (int depth = 1; depth <= 6; depth++) {
      String rows = "FROM '$/depth-" + depth + ".parquet'";
      for (int level = 1; level <= depth; level++) {
        rows = unnest(rows, "l" + level);
      }
      assertSameRows(
          "SELECT v" + depth + " FROM (" + rows + ")", "SELECT v0 FROM '$/depth-0.parquet'");
    }
  }

  @Test
  void tweetsAreWideAndSparse() throws Exception {
    write(Generator.TWEETS, 0.004);
    assertThat(
            number(
                "SELECT count(*) FROM parquet_schema('$/tweets.parquet')"
                    + " WHERE repetition_type = 'REPEATED'"))
        .isEqualTo(148);
    assertThat(number("SELECT count(DISTINCT id) FROM '$/tweets.parquet'")).isEqualTo(2000);
    assertThat(number("SELECT count(*) FROM '$/tweets.parquet' WHERE len(entities.hashtags) > 0"))
        .isBetween(300L, 500L);
  }

  @Test
  void xmarkIsOneRecordWhoseReferencesHold() throws Exception {
    write(Generator.XMARK, 0.01);
    String list = "(SELECT unnest(%s, max_depth := 2) FROM '$/xmark.parquet')";
    String people = list.formatted("people.person");
    String sales = list.formatted("closed_auctions.closed_auction");
    String items =
        list.formatted(
            "flatten([regions.africa.item, regions.asia.item, regions.australia.item,"
                + " regions.europe.item, regions.namerica.item, regions.samerica.item])");

    assertThat(number("SELECT count(*) FROM '$/xmark.parquet'")).isOne();
    assertThat(number("SELECT count(DISTINCT id) FROM " + people)).isEqualTo(2550);
    assertThat(number("SELECT count(DISTINCT id) FROM " + items)).isEqualTo(2175);
    String joined = "SELECT count(*) FROM %s JOIN %s p ON buyer = p.id JOIN %s i ON itemref = i.id";
    assertThat(number(joined.formatted(sales, people, items))).isEqualTo(975);
  }

  @Test
  void dblpHasAboutTwoAuthorsForEachPublication() throws Exception {
    write(Generator.DBLP, 0.005);

    assertThat(number("SELECT count(DISTINCT key) FROM '$/dblp.parquet'")).isEqualTo(5000);
    assertThat(number("SELECT sum(len(author)) FROM '$/dblp.parquet'")).isBetween(10_000L, 11_500L);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "DEPTH",
        "TWEETS",
        "BIOMEDICAL",
        "ANALYTICS",
        "VISIT_LOG",
        "EVENTS",
        "XMARK",
        "DBLP"
      })
  void theSeedFixesTheRows(Generator generator) throws Exception {
    generator.write(folder.resolve("a"), 0.0002, 7, IfExists.FAIL);
    generator.write(folder.resolve("b"), 0.0002, 7, IfExists.FAIL);
    generator.write(folder.resolve("c"), 0.0002, 8, IfExists.FAIL);
    String file = generator.files(folder).get(0).getFileName() + "'";
    assertSameRows("FROM '$/a/" + file, "FROM '$/b/" + file);
    assertThat(missing("FROM '$/a/" + file, "FROM '$/c/" + file)).isPositive();
  }

  @Test
  void theCommittedSampleIsWhatItsGeneratorWrites() throws Exception {
    write(Generator.USERS, 1);
    assertSameRows("FROM '$/users.parquet'", "FROM 'samples/users.parquet'");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, 1e9})
  void refusesAScaleOutOfRange(double scale) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(Generator.DEPTH, scale))
        .withMessageContaining("scale");
    assertThat(folder).isEmptyDirectory();
  }

  private void write(Generator generator, double scale) throws IOException {
    generator.write(folder, scale, zipf, Generator.DEFAULT_SEED, IfExists.FAIL);
  }

  private static String unnest(String rows, String list) {
    return "SELECT * EXCLUDE (%s), unnest(%s, max_depth := 2) FROM (%s)"
        .formatted(list, list, rows);
  }

  private static String unnestOnly(String file, String list) {
    return "SELECT unnest(%s, max_depth := 2) FROM '$/%s.parquet'".formatted(list, file);
  }

  private void assertSameRows(String actual, String expected) throws SQLException {
    assertThat(number("SELECT count(*) FROM (" + expected + ")")).isPositive();
    assertThat(missing(actual, expected)).isZero();
    assertThat(missing(expected, actual)).isZero();
  }

  private long missing(String rows, String others) throws SQLException {
    return number("SELECT count(*) FROM ((" + rows + ") EXCEPT ALL (" + others + "))");
  }

  private long number(String sql) throws SQLException {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement();
        ResultSet result = statement.executeQuery(sql.replace("$", folder.toString()))) {
      assertThat(result.next()).isTrue();
      return result.getLong(1);
    }
  }
}
