package dev.nestedparquet.jmh;

/**
 * Makes SQL for random-looking values. Each is a hash of its row's {@code id} and of the number of
 * values made before it, so the same calls give the same rows. A parameter {@code at} names the
 * indexes of the lists that the value lies in.
 */
abstract class HashedSql {
  private static final long RECORDS_PER_FILE = 250_000;

  private int salt;

  static String select(String from, String... columns) {
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < columns.length; i += 2) {
      list.append(i == 0 ? "" : ", ")
          .append(columns[i + 1])
          .append(" AS `")
          .append(columns[i])
          .append('`');
    }
    return "SELECT " + list + " FROM " + from;
  }

  static String range(long rows) {
    return "range(0, " + rows + ", 1, " + Math.max(2, rows / RECORDS_PER_FILE) + ")";
  }

  static String struct(String... fields) {
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < fields.length; i += 2) {
      list.append(i == 0 ? "'" : ", '").append(fields[i]).append("', ").append(fields[i + 1]);
    }
    return "named_struct(" + list + ")";
  }

  String list(int least, int most, String index, String at, String element) {
    return "transform(slice(sequence(1, %d), 1, CAST(%d + %s AS INT)), %s -> %s)"
        .formatted(most, least, number(most - least + 1, at), index, element);
  }

  String untidyList(int most, String index, String at, String element) {
    return sometimesNull(list(0, most, index, at, sometimesNull(element, join(at, index))), at);
  }

  String sometimesNull(String value, String at) {
    return "IF(" + number(40, at) + " = 0, NULL, " + value + ")";
  }

  String number(long below, String at) {
    return "pmod(xxhash64(" + join("id, " + salt++, at) + "), " + below + ")";
  }

  String small(int most, String at) {
    return "CAST(" + number(most, at) + " + 1 AS INT)";
  }

  String fraction(String at) {
    return "(" + number(65536, at) + " / 65536)";
  }

  String money(String at) {
    return "CAST(" + number(20000, at) + " / 100 AS DECIMAL(10, 2))";
  }

  String time() {
    return "timestamp_seconds(1700000000 + " + number(30 * 86400, "") + ")";
  }

  String text(String prefix, long kinds, String at) {
    return "concat('" + prefix + "', " + number(kinds, at) + ")";
  }

  String words(int count, String at) {
    StringBuilder words = new StringBuilder("concat_ws(' '");
    for (int i = 0; i < count; i++) {
      words.append(", conv(").append(number(3000, at)).append(" * 7919, 10, 36)");
    }
    return words + ")";
  }

  String digest(String at) {
    return "md5(CAST(" + number(Long.MAX_VALUE, at) + " AS STRING))";
  }

  String oneOf(String values, int count, String at) {
    return "element_at(array(" + values + "), " + small(count, at) + ")";
  }

  static String join(String first, String second) {
    return first.isEmpty() || second.isEmpty() ? first + second : first + ", " + second;
  }
}
