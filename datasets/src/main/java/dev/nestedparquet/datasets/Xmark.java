package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.DATE;
import static dev.nestedparquet.datasets.Layout.DOUBLE;
import static dev.nestedparquet.datasets.Layout.INT;
import static dev.nestedparquet.datasets.Layout.STRING;
import static dev.nestedparquet.datasets.RandomRows.struct;

import dev.nestedparquet.datasets.Layout.Struct;
import dev.nestedparquet.datasets.RandomRows.Row;
import java.util.List;

/**
 * A made-up auction site in the shape of XMark's document, as one record. Scale 1 has as many
 * items, people and auctions as XMark's factor 10. Its descriptions are shorter, and have no
 * markup.
 */
final class Xmark {
  private record Continent(String name, long items) {}

  private static final List<Continent> CONTINENTS =
      List.of(
          new Continent("africa", 5500),
          new Continent("asia", 20_000),
          new Continent("australia", 22_000),
          new Continent("europe", 60_000),
          new Continent("namerica", 100_000),
          new Continent("samerica", 10_000));

  private final double scale;
  private final long items;
  private final long people;
  private final long categories;
  private final long openAuctions;

  private Xmark(double scale) {
    this.scale = scale;
    this.items = CONTINENTS.stream().mapToLong(continent -> scaled(continent.items)).sum();
    this.people = scaled(255_000);
    this.categories = scaled(10_000);
    this.openAuctions = scaled(120_000);
  }

  static List<Table<?>> tables(double scale, long seed) {
    return List.of(RandomRows.table("xmark", 1, seed, new Xmark(scale).site()));
  }

  private Struct<Row> site() {
    Struct<Row> category =
        named("category", 0).with("description", STRING, row -> Words.text(row.random(), 20));
    Struct<Row> edge =
        struct().with("from", STRING, this::category).with("to", STRING, this::category);
    return struct()
        .with("regions", regions().layout(), row -> row)
        .with("categories", all("category", category, categories), row -> row)
        .with("catgraph", all("edge", edge, categories), row -> row)
        .with("people", all("person", person(), people), row -> row)
        .with("open_auctions", all("open_auction", openAuction(), openAuctions), row -> row)
        .with("closed_auctions", all("closed_auction", sale(), scaled(97_500)), row -> row);
  }

  private Struct<Row> regions() {
    Struct<Row> regions = struct();
    long first = 0;
    for (Continent continent : CONTINENTS) {
      long count = scaled(continent.items);
      regions = regions.with(continent.name, all("item", item(first), count), row -> row);
      first += count;
    }
    return regions;
  }

  private Struct<Row> item(long first) {
    Struct<Row> mail =
        struct()
            .with("from", STRING, this::someone)
            .with("date", DATE, Xmark::day)
            .with("text", STRING, row -> Words.text(row.random(), 20));
    return named("item", first)
        .with("location", STRING, Xmark::country)
        .with("quantity", INT, row -> 1 + row.geometric(0.1))
        .with("description", STRING, row -> Words.text(row.random(), 100, List.of("gold"), 0.001))
        .withList("incategory", inCategory(), row -> row.children(1 + row.geometric(2.5)))
        .withList("mailbox", mail, row -> row.children(row.geometric(1)));
  }

  private Struct<Row> person() {
    Struct<Row> address =
        struct()
            .with("city", STRING, row -> "city " + row.skewed(1000))
            .with("country", STRING, Xmark::country);
    Struct<Row> profile =
        struct()
            .with("income", DOUBLE, row -> money(row, 45_000))
            .with("age", INT, row -> row.chance(0.5) ? 18 + row.geometric(15) : null)
            .withList("interest", inCategory(), row -> row.children(row.geometric(3)));
    Struct<Row> watch =
        struct().with("open_auction", STRING, row -> "open_auction" + row.skewed(openAuctions));
    return struct()
        .with("id", STRING, row -> "person" + row.index())
        .with("name", STRING, row -> "person " + row.index())
        .with("emailaddress", STRING, row -> "person" + row.index() + "@example.org")
        .with(
            "homepage",
            STRING,
            row -> row.chance(0.5) ? "https://example.org/" + row.index() : null)
        .with("address", address.layout(), row -> row.chance(0.5) ? row : null)
        .with("profile", profile.layout(), row -> row.chance(0.5) ? row : null)
        .withList("watches", watch, row -> row.children(row.geometric(2)));
  }

  private Struct<Row> openAuction() {
    Struct<Row> bidder =
        struct()
            .with("date", DATE, Xmark::day)
            .with("person", STRING, this::someone)
            .with("increase", DOUBLE, row -> 1.5 * (1 + row.geometric(10)));
    return auction()
        .with("id", STRING, row -> "open_auction" + row.index())
        .with("initial", DOUBLE, row -> money(row, 100))
        .with("reserve", DOUBLE, row -> row.chance(0.5) ? money(row, 250) : null)
        .withList("bidder", bidder, row -> row.children(row.geometric(5)));
  }

  private Struct<Row> sale() {
    return auction()
        .with("buyer", STRING, this::someone)
        .with("price", DOUBLE, row -> money(row, 100))
        .with("date", DATE, Xmark::day);
  }

  private Struct<Row> auction() {
    return struct()
        .with("itemref", STRING, row -> "item" + row.random().nextLong(items))
        .with("seller", STRING, this::someone)
        .with("annotation", STRING, row -> Words.text(row.random(), 20));
  }

  private Struct<Row> inCategory() {
    return struct().with("category", STRING, this::category);
  }

  /** An element such as {@code people}, which holds nothing but a list. */
  private static Layout<Row> all(String name, Struct<Row> element, long count) {
    return struct().withList(name, element, row -> row.children(Math.toIntExact(count))).layout();
  }

  private static Struct<Row> named(String kind, long first) {
    return struct()
        .with("id", STRING, row -> kind + (first + row.index()))
        .with("name", STRING, row -> Words.text(row.random(), 4));
  }

  private String someone(Row row) {
    return "person" + row.skewed(people);
  }

  private String category(Row row) {
    return "category" + row.skewed(categories);
  }

  private static String country(Row row) {
    return "country " + (row.chance(0.75) ? 0 : row.random().nextInt(1, 230));
  }

  /** A day of 1998 to 2001. */
  private static int day(Row row) {
    return 10_227 + row.random().nextInt(1461);
  }

  private static double money(Row row, double mean) {
    return Math.ceil(100 * mean * row.random().nextExponential()) / 100;
  }

  private long scaled(long atScaleOne) {
    return Sequences.scaled(atScaleOne, scale);
  }
}
