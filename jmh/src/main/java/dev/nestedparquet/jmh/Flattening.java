package dev.nestedparquet.jmh;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.jointree.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.spark.sql.DataFrameReader;

/**
 * The flat rows that a query wants from a nested file, and each engine's way to get them. A query
 * is written once, over {@code $rows}.
 *
 * @param lists the paths of the lists to flatten, each inside the one before it
 * @param columns the path of each column, by its name in the query. The path of a flattened list of
 *     scalars stands for its element.
 */
record Flattening(Input input, List<String> lists, Map<String, String> columns) {
  Flattening {
    columns = new TreeMap<>(columns);
  }

  /** Adds the query's forms for the peers on the nested file, and for us through Spark. */
  Case addTo(Case row, String sql) {
    PrunedSchema pruned = pruned();
    return addDuckDbTo(addSparkTo(row, sql, pruned), sql, pruned)
        .with(Engine.SPARK, joinInScan(sql));
  }

  /** The same rows, with a column that is taken from elsewhere. */
  Flattening withColumn(String name, String path) {
    Map<String, String> changed = new TreeMap<>(columns);
    changed.put(name, path);
    return new Flattening(input, lists, changed);
  }

  PrunedSchema pruned() {
    return new PrunedSchema(input, columns.values());
  }

  /** Adds the forms for Spark's {@code explode}, with and without a read schema, and for Comet. */
  Case addSparkTo(Case row, String sql, PrunedSchema pruned) {
    Form cut = onSpark(sql, session -> exploded(session, pruned));
    return row.with(Engine.EXPLODE, onSpark(sql, this::exploded))
        .with(Engine.PRUNED, cut)
        .with(Engine.COMET, cut);
  }

  /** Adds the forms for DuckDB's {@code unnest}: of the lists as they are, and cut down first. */
  Case addDuckDbTo(Case row, String sql, PrunedSchema pruned) {
    Case plain = row.with(Engine.UNNEST, unnest(sql, input::quoted));
    return lists.isEmpty() ? plain : plain.with(Engine.UNNEST, unnest(sql, pruned::forDuckDb));
  }

  /** Our data source. */
  Form joinInScan(String sql) {
    return onSpark(sql, this::scanned);
  }

  /** The subquery of these rows over our data source. */
  String scanned(Session session) {
    DataFrameReader reader = session.spark().read().format("nested-parquet");
    if (!lists.isEmpty()) {
      reader.option("flatten", deepestList());
    }
    String view = session.view(reader.load(input.file().toString()));
    return columns.keySet().stream()
        .map(name -> paths(name)[0] + " AS " + name)
        .collect(joining(", ", "SELECT ", " FROM " + view));
  }

  /** The subquery of these rows by Spark's {@code explode}. */
  String exploded(Session session) {
    return exploded(session, session.spark().read());
  }

  /** The same with a read schema. */
  String exploded(Session session, PrunedSchema pruned) {
    return exploded(session, session.spark().read().schema(pruned.forSpark()));
  }

  private String exploded(Session session, DataFrameReader reader) {
    return listByList("explode", session.view(reader.parquet(input.file().toString())));
  }

  /** The subquery of these rows by DuckDB's {@code unnest}, over the file or a subquery of it. */
  String unnested(String source) {
    return listByList("unnest", source);
  }

  /** Our embedded API, where the query is what this function makes of the flattening. */
  Form embedded(UnaryOperator<Query> query, Finish finish) {
    return new Form(
        List.of(input),
        session ->
            () -> {
              NestedFiles files = NestedFiles.open(input.file());
              Query rows = lists.isEmpty() ? files.node("") : files.flatten(deepestList());
              try (BufferAllocator allocator = new RootAllocator();
                  ArrowReader reader =
                      query.apply(rows).threads(session.threads()).read(allocator)) {
                return finish.apply(reader);
              }
            });
  }

  Term column(String name) {
    return Term.column(paths(name)[0]);
  }

  /** The columns' paths in our relations. */
  String[] paths(String... names) {
    return Stream.of(names)
        .map(name -> Objects.requireNonNull(columns.get(name), name))
        .map(path -> lists.contains(path) ? path + ".value" : path)
        .toArray(String[]::new);
  }

  private String deepestList() {
    return lists.get(lists.size() - 1);
  }

  private Form onSpark(String sql, Function<Session, String> rows) {
    return new Form(
        List.of(input),
        session -> {
          String query = over(sql, rows.apply(session));
          return () -> session.askSpark(query);
        });
  }

  private Form unnest(String sql, Supplier<String> source) {
    return new Form(
        List.of(input),
        session -> {
          String query = over(sql, unnested(source.get()));
          return () -> session.askDuckDb(query);
        });
  }

  /** Flattens one list in each subquery, and carries along only the columns that are wanted. */
  private String listByList(String function, String source) {
    String from = source;
    String select = "";
    for (int level = 0; level <= lists.size(); level++) {
      List<String> items = new ArrayList<>();
      for (Map.Entry<String, String> column : columns.entrySet()) {
        int columnLevel = levelOf(column.getValue());
        if (columnLevel < level) {
          items.add(column.getKey());
        } else if (columnLevel == level) {
          items.add(within(level, column.getValue()) + " AS " + column.getKey());
        }
      }
      if (level < lists.size()) {
        items.add("%s(%s) AS e%d".formatted(function, within(level, lists.get(level)), level + 1));
      }
      select = "SELECT " + String.join(", ", items) + " FROM " + from;
      from = "(" + select + ")";
    }
    return select;
  }

  private int levelOf(String path) {
    return (int) lists.stream().filter(list -> (path + ".").startsWith(list + ".")).count();
  }

  /** A path, as seen from the element of the list at this level. */
  private String within(int level, String path) {
    return level == 0 ? path : "e" + level + path.substring(lists.get(level - 1).length());
  }

  private static String over(String sql, String rows) {
    return sql.replace("$rows", "(" + rows + ")");
  }
}
