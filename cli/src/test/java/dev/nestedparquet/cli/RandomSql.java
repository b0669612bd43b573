package dev.nestedparquet.cli;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Random SQL that both scan and Spark take, over a table with every type. No row makes it fail. */
final class RandomSql {
  /**
   * Records with a list of items. Floating-point values are small quarters, whose sums are exact.
   */
  static final String TABLE =
      """
      SELECT id, nullif(pmod(hash(id), 4), 3) = 1 AS flag,
        elt(pmod(hash(id, 1), 4) + 1, 'north', 'south', 'Öst', NULL) AS `sales region`,
        date_add(DATE '2024-02-27', nullif(pmod(hash(id, 2), 6), 5)) AS date,
        CASE WHEN id % 7 > 0 THEN transform(array_repeat(0, pmod(hash(id, 3), 5)), (zero, k) -> named_struct(
          'id', id * 10 + k,
          'tiny', CAST(nullif(pmod(hash(id, k, 1), 9), 8) - 3 AS TINYINT),
          'n', nullif(pmod(hash(id, k, 2), 12), 11) - 4,
          'big', (nullif(pmod(hash(id, k, 3), 5), 4) - 1) * 3000000000,
          'f', CAST(nullif(pmod(hash(id, k, 4), 9), 8) / 4 AS FLOAT),
          'd', nullif(pmod(hash(id, k, 5), 21), 20) / 4 - 2,
          'price', CAST(nullif(pmod(hash(id, k, 6), 40), 39) * 0.05 AS DECIMAL(7, 2)),
          'text', elt(pmod(hash(id, k, 7), 9) + 1, '', 'a', 'ab', 'Ab', 'a_b', 'é🎉b', '5%', 'a\\nb', NULL),
          'bytes', unhex(elt(pmod(hash(id, k, 8), 4) + 1, '', '00', 'ff', NULL)),
          'at', timestamp_seconds(1709078400 + nullif(pmod(hash(id, k, 9), 9), 8) * 43200),
          'wall', CAST(timestamp_seconds(1709078400 + nullif(pmod(hash(id, k, 10), 9), 8) * 43200)
            AS TIMESTAMP_NTZ))) END AS items
      FROM range(0, 120, 1, 3)
      """;

  private static final List<String> TIMES =
      List.of(
          "DATE '2024-02-29'",
          "'2024-02-28'",
          "TIMESTAMP '2024-02-29 12:00:00'",
          "timestamp '2024-02-29T02:00:00+02:00'",
          "TIMESTAMP '2024-02-28 11:59:59.999999'");

  private final Random random;

  RandomSql(long seed) {
    random = new Random(seed);
  }

  String condition(int depth) {
    return switch (random.nextInt(depth == 0 ? 9 : 15)) {
      case 0, 1, 2 -> test(number(depth), () -> number(depth / 2));
      case 3 ->
          test(
              pick("items.text", "`sales region`"),
              () -> pick("'a'", "\"ab\"", "''", "'south'", "'é🎉b'", "items.text", "NULL"));
      case 4 ->
          test(
              pick("date", "items.at", "items.wall"),
              () -> TIMES.get(random.nextInt(TIMES.size())));
      case 5 -> test("items.bytes", () -> pick("X'00'", "x'FF'", "X''"));
      case 6 -> "items.text" + pick(" ", " NOT ") + pick("LIKE '", "ilike '") + pattern() + "'";
      case 7 -> pick("flag", "items", "items.n", "date") + pick(" IS NULL", " is not null");
      case 8 ->
          pick(
              "flag",
              "TRUE",
              "(NULL OR flag)",
              "(NOT NULL)",
              "flag = false",
              "date < items.at",
              "items.wall >= date",
              "contains(items.text, 'b')",
              "startswith(items.text, 'a')",
              "endswith(`sales region`, 'th')");
      case 9, 10 -> condition(depth - 1) + " AND " + condition(depth - 1);
      case 11 -> condition(depth - 1) + " or " + condition(depth - 1);
      case 12 -> "NOT " + condition(depth - 1);
      case 13 -> "NOT (" + condition(depth - 1) + ")";
      default -> "(" + condition(depth - 1) + ") IS " + pick("", "NOT ") + pick("TRUE", "FALSE");
    };
  }

  String keys() {
    return pick(
        "flag",
        "`sales region`, date",
        "items.text",
        "items.price, flag",
        "items.at",
        "id",
        "items.f");
  }

  String aggregate() {
    String number = pick("items.tiny", "items.big", "items.d", "items.f", "items.price", "id");
    return switch (random.nextInt(4)) {
      case 0 -> pick("count(*)", "COUNT(items.text)", "count(1)", "count(NULL)");
      case 1 ->
          pick("min(", "max(") + pick(number, "date", "items.text", "items.wall", "flag") + ")";
      case 2 -> "avg(" + number + ")";
      default -> "sum(" + number + pick("", " * 2", " * 1.5", " * (1 - 0.25)", " - items.n") + ")";
    };
  }

  private String test(String value, Supplier<String> other) {
    return switch (random.nextInt(5)) {
      case 0 -> value + pick(" ", " NOT ") + "BETWEEN " + other.get() + " AND " + other.get();
      case 1 -> value + pick(" ", " not ") + "IN (" + other.get() + ", " + other.get() + ")";
      default ->
          value + pick(" = ", "==", " <> ", " != ", "<", " <= ", " > ", " >= ") + other.get();
    };
  }

  private String number(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 9)) {
      case 0 ->
          pick("items.tiny", "items.n", "items.big", "items.f", "items.d", "items.price", "id");
      case 1 ->
          pick(
              "0",
              "1",
              "-2",
              "3",
              "300",
              "3000000000",
              "0.1",
              "0.30",
              "-.5",
              "1.",
              "25e-2",
              "NULL");
      case 2, 3 ->
          number(depth - 1)
              + pick(" + ", " - ")
              + "id % 3"
              + pick(" + ", " - ")
              + number(0).replace("NULL", "2");
      case 4 -> "(" + column() + pick(" * 0.1", " * -3", " / 4", " / 0.3", " % 2", " * NULL") + ")";
      case 5 -> pick("-", "abs") + "(" + column() + ")";
      case 6 -> "coalesce(" + column() + ", " + number(0) + ")";
      case 7 -> "if(" + condition(0) + ", " + column() + ", " + number(0) + ")";
      default ->
          "CASE WHEN "
              + condition(0)
              + " THEN "
              + column()
              + pick("", " ELSE " + number(0))
              + " END";
    };
  }

  private String column() {
    return "items." + pick("tiny", "n", "big", "f", "d", "price");
  }

  private String pattern() {
    StringBuilder pattern = new StringBuilder();
    for (int parts = random.nextInt(4); parts >= 0; parts--) {
      pattern.append(pick("%", "%", "_", "a", "b", "É", "é", "\\_", "\\%"));
    }
    return pattern.toString();
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
