package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.INT;
import static dev.nestedparquet.datasets.Layout.STRING;
import static dev.nestedparquet.datasets.Layout.listOf;
import static dev.nestedparquet.datasets.RandomRows.struct;

import dev.nestedparquet.datasets.Layout.Getter;
import dev.nestedparquet.datasets.RandomRows.Row;
import java.util.List;
import java.util.function.Function;

/** Made-up publications in the shape of the DBLP bibliography: scalars and eight lists of texts. */
final class Dblp {
  private static final List<String> TYPES =
      List.of("inproceedings", "article", "incollection", "phdthesis", "proceedings", "book");
  private static final List<String> KEYWORDS = List.of("database", "text", "mining");

  private Dblp() {}

  static List<Table<?>> tables(double scale, long seed) {
    long publications = Sequences.scaled(1_000_000, scale);
    long people = Sequences.scaled(400_000, scale);
    Function<Row, String> person = row -> "author " + row.skewed(people);
    Layout<Iterable<String>> texts = listOf(STRING);
    Layout.Struct<Row> publication =
        struct()
            .with("key", STRING, row -> "publication/" + row.index())
            .with("type", STRING, row -> TYPES.get((int) row.skewed(TYPES.size())))
            .with("title", STRING, Dblp::title)
            .with("year", INT, row -> 2020 - Math.min(row.geometric(9), 80))
            .with("venue", STRING, row -> "venue " + row.skewed(5000))
            .with("volume", INT, row -> row.chance(0.45) ? 1 + row.geometric(20) : null)
            .with("author", texts, some(0.98, 1.2, person))
            .with("editor", texts, some(0.01, 2, person))
            .with("ee", texts, some(0.8, 0.2, row -> "https://example.org/" + number(row)))
            .with("url", texts, some(0.9, 0.01, row -> "db/" + number(row)))
            .with("cite", texts, some(0.002, 20, row -> "publication/" + row.skewed(publications)))
            .with("isbn", texts, some(0.015, 0.2, Dblp::number))
            .with("note", texts, some(0.01, 0.1, row -> Words.text(row.random(), 4)))
            .with("school", texts, some(0.015, 0.02, row -> "school " + row.skewed(1000)));
    return List.of(RandomRows.table("dblp", publications, seed, publication));
  }

  /** One title in fifty is on the subject of the keywords, so that some have all three. */
  private static String title(Row row) {
    return Words.text(row.random(), 14, KEYWORDS, row.chance(0.02) ? 0.15 : 0.002);
  }

  /** With this probability a list of one text and {@code more} on average, and else null. */
  private static Getter<Row, Iterable<String>> some(
      double probability, double more, Function<Row, String> text) {
    return row ->
        row.chance(probability)
            ? Sequences.range(0, 1 + row.geometric(more), index -> text.apply(row))
            : null;
  }

  private static String number(Row row) {
    return Integer.toString(row.random().nextInt(1_000_000_000));
  }
}
