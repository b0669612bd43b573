package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that earlier commits stored. The README beside them tells how they were made. */
class StoredFormatsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void opensWhole(int format) {
    Result result =
        Nrc.on(TestSpark.session())
            .input("R", "src/test/resources/stored/format-" + format)
            .run("R");
    assertThat(result.type())
        .hasToString(
            "{(id: int, name: string, score: real, price: decimal(4, 2), active: bool, born: date,"
                + " seen: timestamp, photo: binary, numbers: [int], about: (grid: [[int]]),"
                + " posts: [(text: string, tags: [string])], earlier: {int}, none: {int})}");

    Dataset<Row> rows = result.toDF().orderBy("id");
    assertThat(
            TestSpark.rows(
                rows.selectExpr("name", "score", "price", "active", "born", "seen", "hex(photo)")))
        .containsExactly(
            of(
                "åda",
                1.5,
                new BigDecimal("12.34"),
                true,
                LocalDate.of(2024, 2, 29),
                Instant.parse("2024-02-29T12:00:00.000001Z"),
                "00FF"),
            of(
                "",
                -0.5,
                new BigDecimal("-0.01"),
                false,
                LocalDate.of(1969, 12, 31),
                Instant.parse("1969-12-31T23:59:59Z"),
                ""),
            of(null, null, null, null, null, null, null));
    assertThat(
            TestSpark.rows(
                rows.selectExpr(
                    "id", "numbers", "about.grid", "posts", "sort_array(earlier)", "none")))
        .containsExactly(
            of(
                1L,
                of(3L, null, 1L),
                of(of(1L, 2L), of(), of(3L)),
                of(of("a", of("x", "y")), null, of(null, of())),
                of(),
                of()),
            of(2L, of(), of(), of(), of(1L), of()),
            of(3L, of(), of(), of(), of(1L, 2L), of()));
  }

  private static List<Object> of(Object... values) {
    return Arrays.asList(values);
  }
}
