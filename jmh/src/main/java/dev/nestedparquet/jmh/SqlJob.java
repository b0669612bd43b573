package dev.nestedparquet.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A query of a file of jobs. There it starts with the line {@code -- job NAME}, and lines of the
 * form {@code -- conf KEY=VALUE} give its settings.
 */
record SqlJob(String name, String sql) {
  private static final Pattern START = Pattern.compile("(?m)^-- job ");
  private static final Pattern SETTING = Pattern.compile("(?m)^-- conf (\\S+)=(\\S+)$");

  static List<SqlJob> read(String resource) {
    try (InputStream file = Objects.requireNonNull(SqlJob.class.getResourceAsStream(resource))) {
      return Stream.of(START.split(new String(file.readAllBytes(), UTF_8), -1))
          .skip(1)
          .map(text -> new SqlJob(text.split("\\s", 2)[0], text.substring(text.indexOf('\n'))))
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  boolean mentions(SparkTable table) {
    return Pattern.compile("\\b" + table.name() + "\\b").matcher(sql).find();
  }

  /** Plans the query anew, and acts on it while its settings hold. */
  Answer run(SparkSession spark, Function<Dataset<Row>, Answer> action) {
    Map<String, String> settings =
        SETTING.matcher(sql).results().collect(toMap(line -> line.group(1), line -> line.group(2)));
    settings.forEach(spark.conf()::set);
    try {
      return action.apply(spark.sql(sql));
    } finally {
      settings.keySet().forEach(spark.conf()::unset);
    }
  }
}
