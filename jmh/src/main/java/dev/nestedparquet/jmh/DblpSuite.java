package dev.nestedparquet.jmh;

import static dev.nestedparquet.jointree.Aggregate.count;
import static dev.nestedparquet.jointree.Term.column;
import static java.util.stream.Collectors.joining;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.jointree.Term;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** The nine DBLP queries: five search the titles, and four count each author's publications. */
final class DblpSuite {
  private static final List<String> WORDS = List.of("database", "text", "mining");

  private DblpSuite() {}

  static Suite dblp(Data data) {
    Input dblp = data.input(Generator.DBLP, "dblp");
    return new Suite(
        "dblp",
        "A bibliography in the shape of DBLP",
        TotalledQuery.ENGINES,
        List.of(
            titles("Q1, one word", dblp, Search.all(1)),
            titles("Q2, both of two words", dblp, Search.all(2)),
            titles("Q3, either of two words", dblp, Search.any(2)),
            titles("Q4, all of three words", dblp, Search.all(3)),
            titles("Q5, any of three words", dblp, Search.any(3)),
            authors(dblp),
            years("Q7, by author and year", dblp, Search.NONE),
            years("Q8, Q7 with all words", dblp, Search.all(3)),
            years("Q9, Q7 with any word", dblp, Search.any(3))),
        List.of());
  }

  private static Case titles(String name, Input dblp, Search search) {
    Flattening rows = new Flattening(dblp, List.of(), Map.of("title", "title"));
    return TotalledQuery.named(name, dblp, "length(title)")
        .everywhere("SELECT title FROM $rows WHERE " + search.sql, Map.of("rows", rows))
        .embedded(files -> search.embedded.apply(files.node("")).select("title"))
        .row();
  }

  private static Case authors(Input dblp) {
    Flattening rows =
        new Flattening(dblp, List.of("author"), Map.of("name", "author", "title", "title"));
    return TotalledQuery.named("Q6, by author", dblp, "length(name)", "n")
        .everywhere("SELECT name, count(title) AS n FROM $rows GROUP BY name", Map.of("rows", rows))
        .embedded(
            files ->
                files.flatten("author").groupBy("author.value").aggregate(count(column("title"))))
        .row();
  }

  private static Case years(String name, Input dblp, Search search) {
    Flattening rows =
        new Flattening(
            dblp, List.of("author"), Map.of("name", "author", "year", "year", "title", "title"));
    String sql = "SELECT name, year, count(title) AS n FROM $rows WHERE %s GROUP BY name, year";
    return TotalledQuery.named(name, dblp, "length(name)", "year", "n")
        .everywhere(sql.formatted(search.sql), Map.of("rows", rows))
        .embedded(
            files ->
                search
                    .embedded
                    .apply(files.flatten("author"))
                    .groupBy("author.value", "year")
                    .aggregate(count(column("title"))))
        .row();
  }

  /** A filter on the title, for the first few of the words. */
  private record Search(String sql, UnaryOperator<Query> embedded) {
    static final Search NONE = new Search("true", query -> query);

    static Search all(int count) {
      return of(count, " AND ", Term::and);
    }

    static Search any(int count) {
      return of(count, " OR ", Term::or);
    }

    private static Search of(int count, String operator, BinaryOperator<Term> combine) {
      List<String> words = WORDS.subList(0, count);
      Term term = words.stream().map(column("title")::contains).reduce(combine).orElseThrow();
      return new Search(
          words.stream().map("contains(title, '%s')"::formatted).collect(joining(operator)),
          query -> query.where(term));
    }
  }
}
