package dev.nestedparquet.spark.lakes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every snapshot of a random history against the format's own reader. For others than the
 * usual, set {@code -Dhistories.firstSeed} and {@code -Dhistories.seeds}.
 */
class RandomHistoriesTest {
  static LongStream seeds() {
    long first = Long.getLong("histories.firstSeed", 0);
    return LongStream.range(first, first + Long.getLong("histories.seeds", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void iceberg(long seed) {
    check(new IcebergHistory("ice.db.history" + seed, seed % 2 == 0 ? 3 : 2, new Random(seed)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void delta(long seed) {
    check(new DeltaHistory("history" + seed, seed % 2 == 0 ? "name" : "id", new Random(seed)));
  }

  private static void check(History history) {
    try {
      List<Long> versions = new ArrayList<>();
      for (Runnable change : history.changes()) {
        change.run();
        versions.add(history.version());
        Lake.assertTaken("SELECT * FROM " + history.table);
        Lake.assertTaken(query(history));
      }
      long version = history.pick(versions);
      String past = history.table + " VERSION AS OF " + version;
      Lake.assertTaken("SELECT * FROM " + past);
      assertThat(
              Lake.rows(
                  Lake.SPARK
                      .read()
                      .format("nested-parquet")
                      .option("versionAsOf", version)
                      .option("flatten", "items")
                      .load(history.table)
                      .groupBy("region")
                      .count()))
          .isEqualTo(
              Lake.expected(
                  "SELECT region, count(*) AS count FROM "
                      + past
                      + " LATERAL VIEW explode(items) AS i GROUP BY region"));
    } catch (AssertionError | RuntimeException failure) {
      throw new AssertionError("After\n" + String.join("\n", history.statements), failure);
    }
  }

  /** A query of a few fields, so that a file may have none of those of a struct. */
  private static String query(History history) {
    String root = name(history, "");
    String info = name(history, "info.");
    String item = name(history, "items.element.");
    String attribute = name(history, "attrs.value.");
    String from = " FROM " + history.table;
    String items =
        from
            + " LATERAL VIEW "
            + history.pick(List.of("", "OUTER"))
            + " posexplode(items) AS place, i";
    String condition =
        history.pick(
            List.of(
                "true",
                "id > " + history.random.nextInt(history.nextId),
                "region = 's1'",
                "i." + item + " IS NOT NULL",
                "info." + info + " IS NULL"));
    String query =
        history.pick(
            List.of(
                "SELECT id, %s AS c, info.%s AS s, place, i.%s AS e%s WHERE %s"
                    .formatted(root, info, item, items, condition),
                "SELECT region, count(*), count(i.%s), sum(id)%s WHERE %s GROUP BY region"
                    .formatted(item, items, condition),
                "SELECT id, k, v.%s%s LATERAL VIEW explode(attrs) AS k, v"
                    .formatted(attribute, from),
                "SELECT id, items.%s AS e, attrs['k1'].%s AS a%s"
                    .formatted(item, attribute, from)));
    history.statements.add(query);
    return query;
  }

  private static String name(History history, String struct) {
    return history.pick(history.fields(struct)).name();
  }
}
