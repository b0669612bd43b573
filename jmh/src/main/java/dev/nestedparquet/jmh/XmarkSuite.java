package dev.nestedparquet.jmh;

import static dev.nestedparquet.jointree.Aggregate.count;
import static dev.nestedparquet.jointree.Aggregate.sum;
import static dev.nestedparquet.jointree.Term.column;
import static dev.nestedparquet.jointree.Term.when;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.jointree.Term;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The 14 queries of XMark that "Nested Parquet Is Flat, Why Not Use It?" runs, under XMark's
 * numbers. The embedded API has those that need no join, sort, computed column or filter on groups.
 */
record XmarkSuite(Input site) {
  private static final String PEOPLE = "people.person";
  private static final String AUCTIONS = "open_auctions.open_auction";
  private static final String BIDS = AUCTIONS + ".bidder";
  private static final String SALES = "closed_auctions.closed_auction";
  private static final List<String> CONTINENTS =
      List.of("africa", "asia", "australia", "europe", "namerica", "samerica");

  static Suite xmark(Data data) {
    XmarkSuite queries = new XmarkSuite(data.input(Generator.XMARK, "xmark"));
    return new Suite(
        "xmark",
        "An auction site in the shape of XMark, in one record",
        TotalledQuery.ENGINES,
        Stream.of(
                queries.onePerson(),
                queries.firstBids(),
                queries.doubledBids(),
                queries.bidOrder(),
                queries.dearSales(),
                queries.itemCounts(),
                queries.purchaseCounts(),
                queries.purchases(),
                queries.descriptions(),
                queries.gold(),
                queries.noHomepage(),
                queries.reserves(),
                queries.sortedItems(),
                queries.incomes())
            .map(TotalledQuery::row)
            .toList(),
        List.of());
  }

  private TotalledQuery onePerson() {
    return query("Q1, one person", "length(name)")
        .everywhere("SELECT name FROM $rows WHERE id = 'person0'", only(rows(PEOPLE, "id", "name")))
        .embedded(
            files -> files.node(PEOPLE).where(column("id").equalTo("person0")).select("name"));
  }

  private TotalledQuery firstBids() {
    String sql = "SELECT * FROM (SELECT %s AS increase FROM $rows) WHERE increase IS NOT NULL";
    Flattening increases = rows(AUCTIONS, "bidder.increase");
    return query("Q2, first bids", "increase")
        .onSpark(sql.formatted("get(increase, 0)"), only(increases))
        .onDuckDb(
            sql.formatted("bidder[1].increase"),
            only(rows(AUCTIONS, "bidder")),
            whole -> increases.pruned())
        .inScan("SELECT increase FROM $rows WHERE _pos = 0", only(rows(BIDS, "increase", "_pos")))
        .embedded(files -> files.node(BIDS).where(column("_pos").equalTo(0)).select("increase"));
  }

  private TotalledQuery doubledBids() {
    String sql =
        "SELECT * FROM (SELECT %s AS opening, %s AS latest FROM %s) WHERE 2 * opening <= latest";
    Flattening increases = rows(AUCTIONS, "bidder.increase");
    return query("Q3, doubled bids", "opening", "latest")
        .onSpark(
            sql.formatted("get(increase, 0)", "try_element_at(increase, -1)", "$rows"),
            only(increases))
        .onDuckDb(
            sql.formatted("bidder[1].increase", "bidder[-1].increase", "$rows"),
            only(rows(AUCTIONS, "bidder")),
            whole -> increases.pruned())
        .inScan(
            sql.formatted(
                "min_by(increase, _pos)", "max_by(increase, _pos)", "$rows GROUP BY auction"),
            only(rows(BIDS, "increase", "_pos").withColumn("auction", AUCTIONS + "._sk")));
  }

  /** The reserves of the auctions in which person 0 has bid before person 1. */
  private TotalledQuery bidOrder() {
    Flattening people = rows(AUCTIONS, "reserve", "bidder.person");
    return query("Q4, order of bids", "reserve")
        .onSpark(
            """
            SELECT reserve FROM $rows WHERE array_contains(person, 'person1') AND
              array_position(person, 'person0')
                BETWEEN 1 AND size(person) - array_position(reverse(person), 'person1')
            """,
            only(people))
        .onDuckDb(
            """
            SELECT reserve
            FROM (SELECT reserve, list_transform(bidder, lambda b: b.person) AS person FROM $rows)
            WHERE list_position(person, 'person0')
              <= len(person) - list_position(list_reverse(person), 'person1')
            """,
            only(rows(AUCTIONS, "reserve", "bidder")),
            whole -> people.pruned())
        .inScan(
            """
            SELECT reserve FROM $rows WHERE person IN ('person0', 'person1') GROUP BY auction, reserve
            HAVING min(IF(person = 'person0', _pos, NULL)) < max(IF(person = 'person1', _pos, NULL))
            """,
            only(
                rows(BIDS, "person", "_pos")
                    .withColumn("auction", AUCTIONS + "._sk")
                    .withColumn("reserve", AUCTIONS + ".reserve")));
  }

  private TotalledQuery dearSales() {
    return query("Q5, sales from 40", "n")
        .everywhere("SELECT count(*) AS n FROM $rows WHERE price >= 40", only(rows(SALES, "price")))
        .embedded(files -> files.node(SALES).where(column("price").atLeast(40)).aggregate(count()));
  }

  /** The peers take the lengths of the lists, cut down to their cheapest leaf. */
  private TotalledQuery itemCounts() {
    Function<String, Map<String, Flattening>> lists =
        leaf -> continents(items -> new Flattening(site, List.of(), Map.of("items", items + leaf)));
    return query("Q6, items by continent", "n")
        .onSpark(union("SELECT size(items) AS n FROM %s"), lists.apply(".quantity"))
        .onDuckDb(
            union("SELECT len(items) AS n FROM %s"),
            lists.apply(""),
            whole -> new PrunedSchema(site, List.of(whole.paths("items")[0] + ".quantity")))
        .inScan(union("SELECT count(*) AS n FROM %s"), continents(items -> rows(items, "quantity")))
        .embeddedUnion(eachContinent((files, items) -> files.node(items).aggregate(count())));
  }

  private TotalledQuery purchaseCounts() {
    return query("Q8, purchases by person", "length(name)", "n")
        .everywhere(
            """
            SELECT /*+ BROADCAST(bought) */ name, coalesce(n, 0) AS n FROM $people
            LEFT JOIN (SELECT buyer, count(*) AS n FROM $sales GROUP BY buyer) bought ON buyer = id
            """,
            Map.of("people", rows(PEOPLE, "id", "name"), "sales", rows(SALES, "buyer")));
  }

  private TotalledQuery purchases() {
    return query("Q9, purchases in Europe", "length(name)", "length(item)")
        .everywhere(
            """
            SELECT /*+ BROADCAST(bought) */ name, item FROM $people LEFT JOIN (
              SELECT /*+ BROADCAST(europe) */ buyer, name AS item
              FROM $sales LEFT JOIN $items europe ON itemref = id) bought ON buyer = id
            """,
            Map.of(
                "people", rows(PEOPLE, "id", "name"),
                "sales", rows(SALES, "buyer", "itemref"),
                "items", rows(itemsOf("europe"), "id", "name")));
  }

  private TotalledQuery descriptions() {
    String items = itemsOf("australia");
    return query("Q13, descriptions", "length(name)", "length(description)")
        .everywhere("SELECT name, description FROM $rows", only(rows(items, "name", "description")))
        .embedded(files -> files.node(items).select("name", "description"));
  }

  private TotalledQuery gold() {
    Term golden = column("description").contains("gold");
    return query("Q14, text search", "length(name)")
        .everywhere(
            union("SELECT name FROM %s WHERE contains(description, 'gold')"),
            continents(items -> rows(items, "name", "description")))
        .embeddedUnion(
            eachContinent((files, items) -> files.node(items).where(golden).select("name")));
  }

  private TotalledQuery noHomepage() {
    return query("Q17, no homepage", "length(name)")
        .everywhere(
            "SELECT name FROM $rows WHERE homepage IS NULL", only(rows(PEOPLE, "name", "homepage")))
        .embedded(files -> files.node(PEOPLE).where(column("homepage").isNull()).select("name"));
  }

  private TotalledQuery reserves() {
    return query("Q18, converted reserves", "euros")
        .everywhere(
            "SELECT reserve * 2.20371e0 AS euros FROM $rows WHERE reserve IS NOT NULL",
            only(rows(AUCTIONS, "reserve")));
  }

  /** Numbers the rows, since an optimizer drops an {@code ORDER BY} below the totals. */
  private TotalledQuery sortedItems() {
    return query("Q19, sorted items", "place * length(name)", "length(location)")
        .everywhere(
            "SELECT *, row_number() OVER (ORDER BY location, name) AS place FROM (%s)"
                .formatted(union("SELECT name, location FROM %s")),
            continents(items -> rows(items, "name", "location")));
  }

  private TotalledQuery incomes() {
    Term income = column("profile.income");
    Aggregate[] classes =
        Stream.of(
                income.atLeast(100_000),
                income.atLeast(30_000).and(income.lessThan(100_000)),
                income.lessThan(30_000),
                income.isNull())
            .map(member -> sum(when(member, 1, 0)))
            .toArray(Aggregate[]::new);
    return query("Q20, income classes", "high", "middle", "low", "missing")
        .everywhere(
            """
            SELECT count(*) FILTER (WHERE income >= 100000) AS high,
              count(*) FILTER (WHERE income >= 30000 AND income < 100000) AS middle,
              count(*) FILTER (WHERE income < 30000) AS low,
              count(*) FILTER (WHERE income IS NULL) AS missing
            FROM $rows
            """,
            only(rows(PEOPLE, "profile.income")))
        .embedded(files -> files.node(PEOPLE).aggregate(classes));
  }

  private TotalledQuery query(String name, String... measures) {
    return TotalledQuery.named(name, site, measures);
  }

  /** Fields of a list's elements, each named by the last part of its path. */
  private Flattening rows(String list, String... fields) {
    return new Flattening(
        site,
        list.equals(BIDS) ? List.of(AUCTIONS, BIDS) : List.of(list),
        Stream.of(fields)
            .collect(
                toMap(
                    field -> field.substring(field.lastIndexOf('.') + 1),
                    field -> list + "." + field)));
  }

  private static Map<String, Flattening> only(Flattening rows) {
    return Map.of("rows", rows);
  }

  private static String itemsOf(String continent) {
    return "regions." + continent + ".item";
  }

  /** A flattening for each continent, made from the path of its items. */
  private static Map<String, Flattening> continents(Function<String, Flattening> rows) {
    return CONTINENTS.stream().collect(toMap(name -> name, name -> rows.apply(itemsOf(name))));
  }

  /** The rows of a query over each of the {@link #continents}. */
  private static String union(String sql) {
    return CONTINENTS.stream()
        .map(name -> sql.formatted("$" + name))
        .collect(joining(" UNION ALL "));
  }

  private static Function<NestedFiles, List<Query>> eachContinent(
      BiFunction<NestedFiles, String, Query> query) {
    return files -> CONTINENTS.stream().map(name -> query.apply(files, itemsOf(name))).toList();
  }
}
