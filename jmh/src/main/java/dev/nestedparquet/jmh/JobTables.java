package dev.nestedparquet.jmh;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The made-up tables of the public jobs. Lists are sometimes null, empty or hold a null, except
 * where a job indexes them or makes a map of them, which would fail in ANSI mode.
 */
final class JobTables extends HashedSql {
  private static final long RECORDS_AT_SCALE_ONE = 1_000_000;

  private final Map<String, String> tables = new LinkedHashMap<>();
  private final long records;

  static List<SparkTable> all(Data data) {
    long records = Math.max(1, Math.round(RECORDS_AT_SCALE_ONE * data.scale()));
    return new JobTables(records)
        .tables.entrySet().stream()
            .map(
                table ->
                    new SparkTable(
                        data.folder("public-jobs").resolve(table.getKey()),
                        List.of(),
                        spark -> spark.sql(table.getValue())))
            .toList();
  }

  private JobTables(long records) {
    this.records = records;
    long people = Math.max(10, records / 10);
    analytics(people);
    pushes(people);
    works(people);
    variants();
    observations(people);
    tweets(people);
    places();
    carts(people);
    collisions();
  }

  private void analytics(long people) {
    String key =
        "element_at(array('session', 'page', 'title', 'engaged', 'referrer', 'source', 'medium',"
            + " 'campaign', 'term', 'scroll', 'amount', 'debug'), i)";
    String value =
        struct(
            "string_value",
                "IF(i % 3 <> 1, " + text("https://shop.example/page/", 5000, "i") + ", NULL)",
            "int_value", "IF(i % 3 = 1 AND i < 10, " + number(100000, "i") + ", NULL)",
            "float_value", "CAST(NULL AS FLOAT)",
            "double_value", "IF(i = 10, " + number(4000, "i") + " / 4, NULL)");
    table(
        "analytics", records,
        "event_id", "id",
        "event_time", time(),
        "event_name", oneOf("'page_view', 'page_view', 'scroll', 'click', 'purchase'", 5, ""),
        "visitor", sometimesNull(text("v", people, ""), ""),
        "session_id", number(people * 2, ""),
        "device",
            struct(
                "category",
                oneOf("'phone', 'desktop', 'tablet'", 3, ""),
                "browser",
                text("browser ", 12, "")),
        "geo", struct("country", text("C", 60, ""), "city", text("city ", 900, "")),
        "params", sometimesNull(list(0, 12, "i", "", struct("key", key, "value", value)), ""),
        "items",
            untidyList(
                3,
                "i",
                "",
                struct(
                    "sku",
                    text("sku", 3000, "i"),
                    "title",
                    words(3, "i"),
                    "price",
                    money("i"),
                    "quantity",
                    small(5, "i"))),
        "page_context", sometimesNull(list(1, 1, "i", "", struct("id", digest(""))), ""),
        "screen_context",
            "IF(id % 4 = 0, "
                + list(1, 1, "i", "", struct("id", digest(""), "name", text("screen ", 30, "")))
                + ", NULL)");
    table("sessions", people, "session_id", "id * 2", "owner", text("v", people, ""));
  }

  private void pushes(long people) {
    String commit =
        struct(
            "sha", digest("i"),
            "author",
                struct("name", text("author ", people, "i"), "email", text("mail", people, "i")),
            "message", words(8, "i"),
            "is_distinct", number(10, "i") + " > 0",
            "url", "concat('https://code.example/commit/', " + digest("i") + ")");
    // One record in fifty repeats the one before it.
    tables.put(
        "pushes",
        select(
            "(SELECT IF(id % 50 = 49, id - 1, id) AS id FROM " + range(records) + ")",
            "event_id",
            "CAST(id AS STRING)",
            "type",
            "IF(id % 3 = 0, " + oneOf("'Watch', 'Issue', 'PullRequest'", 3, "") + ", 'Push')",
            "created_at",
            time(),
            "actor",
            struct("id", "id % " + people, "login", "concat('user', id % " + people + ")"),
            "repo",
            struct("id", number(people, ""), "name", text("org/repo", people, "")),
            "payload",
            struct(
                "action", "IF(id % 3 = 0, " + oneOf("'opened', 'closed'", 2, "") + ", NULL)",
                "ref", text("branch", 20, ""),
                "commits", "IF(id % 3 = 0, NULL, " + untidyList(6, "i", "", commit) + ")")));
  }

  private void works(long people) {
    String institution =
        struct(
            "id", text("I", 2000, "i, j"),
            "name", text("Institute number ", 2000, "i, j"),
            "country", text("C", 60, "i, j"),
            "kind", oneOf("'education', 'company', 'government'", 3, "i, j"));
    String authorship =
        struct(
            "position", "IF(i = 1, 'first', 'middle')",
            "author",
                struct(
                    "id",
                    text("https://works.example/A", people, "i"),
                    "name",
                    text("author ", people, "i"),
                    "orcid",
                    sometimesNull(digest("i"), "i")),
            "institutions", untidyList(2, "j", "i", institution),
            "affiliations",
                untidyList(
                    2,
                    "j",
                    "i",
                    "IF(" + number(20, "i, j") + " = 0, 'Unknown', " + words(5, "i, j") + ")"));
    table(
        "works", records,
        "work_id", "concat('https://works.example/W', id)",
        "doi", sometimesNull("concat('10.1/', id)", ""),
        "title", sometimesNull(words(9, ""), ""),
        "published", "to_date(" + time() + ")",
        "authorships", untidyList(7, "i", "", authorship),
        "concepts",
            untidyList(
                5, "i", "", struct("name", text("concept ", 400, "i"), "score", fraction("i"))),
        "cites", untidyList(12, "i", "", text("https://works.example/W", records, "i")));
  }

  private void variants() {
    String genotype =
        struct(
            "sample",
            "concat('S', i)",
            "calls",
            "array(CAST("
                + number(9, "i")
                + " = 0 AS INT), CAST("
                + number(9, "i")
                + " = 0 AS INT))",
            "depth",
            small(80, "i"),
            "quality",
            sometimesNull(small(99, "i"), "i"),
            "phased",
            number(2, "i") + " = 0");
    table(
        "variants", Math.max(10, records / 10),
        "contig", "concat('chr', id % 22 + 1)",
        "start", "id * 37",
        "reference", oneOf("'A', 'C', 'G', 'T'", 4, ""),
        "alternates", list(1, 2, "i", "", oneOf("'A', 'C', 'G', 'T'", 4, "i")),
        "rank_sum", sometimesNull(list(1, 1, "i", "", fraction("")), ""),
        "genotypes", list(40, 40, "i", "", genotype));
  }

  private void observations(long people) {
    String component =
        struct("code", concept("j", "i"), "quantity", sometimesNull(quantity("i"), "i"));
    table(
        "observations",
        records,
        "observation_id",
        "concat('o', id)",
        "subject",
        struct("reference", text("Patient/", people, "")),
        "effective",
        time(),
        "code",
        sometimesNull(concept("i", ""), ""),
        "quantity",
        "IF(id % 4 = 0, NULL, " + quantity("") + ")",
        "components",
        "IF(id % 4 = 0, " + untidyList(4, "i", "", component) + ", NULL)");
  }

  private String concept(String index, String outer) {
    String at = join(outer, index);
    String coding =
        struct(
            "system", oneOf("'https://codes.example/lab', 'https://codes.example/local'", 2, at),
            "code", text("L-", 40, at),
            "display", text("Measurement of substance ", 40, at));
    return struct(
        "text", words(3, outer), "coding", sometimesNull(list(1, 3, index, outer, coding), outer));
  }

  private String quantity(String at) {
    return struct("value", money(at), "unit", oneOf("'mg/dL', 'mmol/L', 'kg'", 3, at));
  }

  private void tweets(long people) {
    table(
        "tweets",
        records,
        "tweet_id",
        "id",
        "created_at",
        time(),
        "text",
        "concat(" + words(12, "") + ", IF(id % 3 = 0, '', ' #'))",
        "lang",
        oneOf("'en', 'en', 'es', 'ja', 'de'", 5, ""),
        "retweets",
        small(500, ""),
        "author",
        struct(
            "id",
            number(people, ""),
            "name",
            text("user", people, ""),
            "location",
            sometimesNull(text("city ", 900, ""), ""),
            "followers",
            small(9000, "")),
        "geo",
        "IF(id % 20 = 0, "
            + struct(
                "type",
                "'Point'",
                "coordinates",
                "array(" + fraction("") + ", " + fraction("") + ")")
            + ", NULL)",
        "entities",
        entities(people),
        "retweeted",
        "IF(id % 3 = 1, "
            + struct(
                "entities",
                entities(people),
                "extended",
                sometimesNull(struct("entities", entities(people)), ""))
            + ", NULL)");
    table("common_tags", 20, "tag", "concat('tag', id)");
  }

  private String entities(long people) {
    return struct(
        "hashtags",
            untidyList(
                4,
                "i",
                "",
                struct(
                    "text",
                    text("Tag", Math.max(50, records / 4), "i"),
                    "indices",
                    "array(i * 9, i * 9 + 7)")),
        "mentions",
            untidyList(
                3, "i", "", struct("id", number(people, "i"), "handle", text("user", people, "i"))),
        "media", untidyList(1, "i", "", struct("type", "'photo'", "url", digest("i"))));
  }

  private void places() {
    String key =
        "element_at(array('name', 'amenity', 'source', 'hours', 'website', 'phone', 'order', 'level'), i)";
    table(
        "places", records,
        "place_id", "id",
        "latitude", fraction(""),
        "longitude", fraction(""),
        "addresses",
            sometimesNull(
                list(
                    1,
                    2,
                    "i",
                    "",
                    struct(
                        "street",
                        words(3, "i"),
                        "locality",
                        text("city ", 900, "i"),
                        "country",
                        text("C", 60, "i"))),
                ""),
        "sources",
            untidyList(
                3,
                "i",
                "",
                struct(
                    "property",
                    oneOf("'', '', 'names', NULL", 4, "i"),
                    "dataset",
                    text("set", 5, "i"),
                    "record",
                    "concat(" + text("R", 99999, "i") + ", '@1')")),
        "tags",
            "map_from_entries("
                + sometimesNull(
                    list(0, 8, "i", "", struct("key", key, "value", text("value ", 300, "i"))), "")
                + ")");
  }

  private void carts(long people) {
    table(
        "carts", records,
        "cart_id", "id",
        "customer_id", sometimesNull(number(people, ""), ""),
        "address_key", oneOf("'home', 'work'", 2, ""),
        "created_at", time(),
        "total", money(""),
        "ship_to", struct("city", text("city ", 900, ""), "country", text("C", 60, "")),
        "coupons", untidyList(2, "i", "", oneOf("'WELCOME', 'VIP', 'SPRING'", 3, "i")),
        "items",
            untidyList(
                8,
                "i",
                "",
                struct(
                    "product",
                    "CAST(" + number(3000, "i") + " AS INT)",
                    "title",
                    words(3, "i"),
                    "quantity",
                    small(5, "i"),
                    "price",
                    money("i"),
                    "score",
                    fraction("i"))));
    table(
        "customers",
        people,
        "customer_id",
        "id",
        "name",
        "concat('customer ', id)",
        "addresses",
        "map('home', "
            + struct("city", text("city ", 900, ""))
            + ", 'work', "
            + struct("city", text("city ", 900, ""))
            + ")",
        "segments",
        untidyList(3, "i", "", text("segment ", 15, "i")));
    table(
        "bought",
        records,
        "customer_id",
        number(people, ""),
        "product",
        "CAST(" + number(3000, "") + " AS INT)");
  }

  /** Lists side by side, one for each property of a particle. */
  private void collisions() {
    String counts =
        "(SELECT id, CAST(%s AS INT) AS jets, CAST(%s AS INT) AS muons, CAST(%s AS INT) AS electrons FROM %s)"
            .formatted(number(9, ""), number(4, ""), number(3, ""), range(records));
    StringBuilder query = new StringBuilder("SELECT id AS event, muons AS muon_count");
    query.append(", CAST(" + fraction("") + " * 150 AS FLOAT) AS missing_energy");
    for (String particle : new String[] {"jet", "muon", "electron"}) {
      String each =
          ", transform(slice(sequence(1, 9), 1, "
              + particle
              + "s), i -> CAST(%s AS %s)) AS "
              + particle
              + "_%s";
      query.append(each.formatted(fraction("i") + " * 80 + 5", "FLOAT", "pt"));
      query.append(each.formatted(fraction("i") + " * 5 - 2.5", "FLOAT", "eta"));
      query.append(each.formatted(fraction("i") + " * 6.28 - 3.14", "FLOAT", "phi"));
      query.append(each.formatted(number(2, "i") + " * 2 - 1", "INT", "charge"));
    }
    tables.put("collisions", query + " FROM " + counts);
  }

  private void table(String name, long rows, String... columns) {
    tables.put(name, select(range(rows), columns));
  }
}
