package dev.nestedparquet.jmh;

import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.jointree.Query;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * Builds the case of a query whose result may be large. A timed run gives only the {@link
 * ResultTotals}, so that no engine's way of handing rows to Java is measured. The audit also
 * fetches and hashes every row.
 *
 * <p>The SQL is over one or more flattenings of the file, each under a name such as {@code
 * $people}.
 *
 * @param measures a number for each column of the result, such as {@code length(name)}
 */
record TotalledQuery(Case row, Input input, List<String> measures) {
  /** The engines that get a form. */
  static final List<Engine> ENGINES =
      List.of(
          Engine.EXPLODE,
          Engine.PRUNED,
          Engine.UNNEST,
          Engine.REWRITTEN,
          Engine.SPARK,
          Engine.EMBEDDED);

  static TotalledQuery named(String name, Input input, String... measures) {
    return new TotalledQuery(Case.named(name), input, List.of(measures));
  }

  /** Adds this SQL for every engine that takes SQL. */
  TotalledQuery everywhere(String sql, Map<String, Flattening> tables) {
    return onSpark(sql, tables).onDuckDb(sql, tables).inScan(sql, tables);
  }

  /** Adds it over {@code explode}: as it is, with the rewrite, and with read schemas. */
  TotalledQuery onSpark(String sql, Map<String, Flattening> tables) {
    Form plain = form(sql, tables, Flattening::exploded, Session::askSpark);
    Form pruned =
        form(sql, tables, (rows, on) -> rows.exploded(on, rows.pruned()), Session::askSpark);
    return with(Engine.EXPLODE, plain).with(Engine.REWRITTEN, plain).with(Engine.PRUNED, pruned);
  }

  /** Adds it over {@code unnest}: of the lists as they are, and cut down first. */
  TotalledQuery onDuckDb(String sql, Map<String, Flattening> tables) {
    return onDuckDb(sql, tables, Flattening::pruned);
  }

  /** The same, for a query that needs fewer leaves than its columns have. */
  TotalledQuery onDuckDb(
      String sql, Map<String, Flattening> tables, Function<Flattening, PrunedSchema> pruned) {
    Form plain = form(sql, tables, (rows, on) -> rows.unnested(input.quoted()), Session::askDuckDb);
    Form cut =
        form(
            sql,
            tables,
            (rows, on) -> rows.unnested(pruned.apply(rows).forDuckDb()),
            Session::askDuckDb);
    return with(Engine.UNNEST, plain).with(Engine.UNNEST, cut);
  }

  /** Adds it over our data source. */
  TotalledQuery inScan(String sql, Map<String, Flattening> tables) {
    return with(Engine.SPARK, form(sql, tables, Flattening::scanned, Session::askSpark));
  }

  /** Adds a query of the embedded API. */
  TotalledQuery embedded(Function<NestedFiles, Query> query) {
    return embeddedUnion(files -> List.of(query.apply(files)));
  }

  /** Adds queries of the embedded API whose rows together are the result. */
  TotalledQuery embeddedUnion(Function<NestedFiles, List<Query>> queries) {
    Form.Setup timed =
        session ->
            () -> {
              ResultTotals totals = new ResultTotals();
              read(queries, session, totals::add);
              return totals.answer();
            };
    Form.Setup fetched =
        session ->
            () -> {
              List<List<Object>> rows = new ArrayList<>();
              read(queries, session, reader -> rows.addAll(Finish.rows(reader)));
              return Answer.of(rows);
            };
    return with(Engine.EMBEDDED, audited(timed, fetched));
  }

  private TotalledQuery with(Engine engine, Form form) {
    return new TotalledQuery(row.with(engine, form), input, measures);
  }

  private Form form(
      String sql,
      Map<String, Flattening> tables,
      BiFunction<Flattening, Session, String> subquery,
      Asking asking) {
    Function<String, Form.Setup> setup =
        template ->
            session -> {
              String text = template;
              for (Map.Entry<String, Flattening> table : tables.entrySet()) {
                String rows = subquery.apply(table.getValue(), session);
                text = text.replace("$" + table.getKey(), "(" + rows + ")");
              }
              String query = text;
              return () -> asking.ask(session, query);
            };
    return audited(setup.apply(ResultTotals.sql(sql, measures)), setup.apply(sql));
  }

  private Form audited(Form.Setup timed, Form.Setup fetched) {
    return new Form(
        List.of(input),
        timed,
        session -> {
          Callable<Answer> totals = timed.prepare(session);
          Callable<Answer> rows = fetched.prepare(session);
          return () -> ResultTotals.withHash(totals.call(), rows.call());
        });
  }

  private void read(Function<NestedFiles, List<Query>> queries, Session session, Reading reading)
      throws IOException {
    for (Query query : queries.apply(NestedFiles.open(input.file()))) {
      try (BufferAllocator allocator = new RootAllocator();
          ArrowReader reader = query.threads(session.threads()).read(allocator)) {
        reading.read(reader);
      }
    }
  }

  private interface Asking {
    Answer ask(Session session, String sql) throws Exception;
  }

  private interface Reading {
    void read(ArrowReader reader) throws IOException;
  }
}
