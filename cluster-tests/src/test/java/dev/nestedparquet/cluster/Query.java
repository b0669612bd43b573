package dev.nestedparquet.cluster;

import static dev.nestedparquet.nrc.Type.Primitive.INT;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.nrc.ScalarFunction;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What the driver runs, each beside plain Spark SQL that gives the same rows. */
enum Query {
  FLATTEN(Texts.QUANTITIES),
  REWRITE(Texts.QUANTITIES),
  /** Through the table function, with the parts broadcast. */
  NESTED_TO_NESTED(Texts.SPENDING),
  /** From Java, with shuffles, a shared stage and a function of the application. */
  SHUFFLED(
      """
      WITH totals AS (
        SELECT name, sum(2 * i.quantity * price) AS total FROM items JOIN parts USING (part) GROUP BY name)
      SELECT * FROM totals WHERE total > (SELECT avg(total) FROM totals)
      """),
  /** A heavy record, which is cut apart, and a heavy join key, which a sample finds. */
  SKEWED(
      """
      SELECT id, i.code, price FROM (SELECT id, explode(items) AS i FROM baskets) JOIN parts ON i.part = part
      """),
  /** A loop whose every step is distributed. */
  LIFTED_LOOP(Texts.HALVING),
  /** The same loop, with a checkpoint folder. */
  CHECKPOINTED_LOOP(Texts.HALVING),
  /** The same loop, with each customer's steps inside one task. */
  GROUPED_LOOP(Texts.HALVING);

  static final String REWRITE_ENABLED = "spark.nestedParquet.rewrite.enabled";

  private final String reference;

  Query(String reference) {
    this.reference = reference;
  }

  /** Writes the inputs, and gives the reference queries their views. */
  static void prepare(SparkSession spark) {
    spark
        .sql(
            """
            SELECT concat('c', id) AS name,
              transform(sequence(0, id % 3), o -> struct(o AS number,
                filter(
                  transform(sequence(0, 4), i -> struct((id * 7 + o + i * i) % 50 AS part, id % 9 + i AS quantity)),
                  item -> item.part % 5 != id % 5) AS items)) AS orders
            FROM range(0, 6000, 1, 6)
            """)
        .write()
        .mode("ignore")
        .parquet("customers");
    spark
        .sql("SELECT id AS part, id % 7 + 1 AS price FROM range(0, 50, 1, 2)")
        .write()
        .mode("ignore")
        .parquet("parts");
    spark
        .sql(
            """
            SELECT id, transform(
              sequence(1, if(id = 3, 20000, 2)),
              i -> struct(hash(id, i) AS code, if(i % 5 > 0, 7L, (id + i) % 50) AS part)) AS items
            FROM range(0, 100, 1, 1)
            """)
        .write()
        .mode("ignore")
        .parquet("baskets");
    spark.read().parquet("baskets").createOrReplaceTempView("baskets");
    spark.read().parquet("parts").createOrReplaceTempView("parts");
    spark.read().parquet("customers").createOrReplaceTempView("customers");
    spark
        .sql(
            """
            SELECT name, o.number, i.part, i FROM customers
            LATERAL VIEW explode(orders) AS o LATERAL VIEW explode(o.items) AS i
            """)
        .createOrReplaceTempView("items");
  }

  Dataset<Row> reference(SparkSession spark) {
    return spark.sql(reference);
  }

  Dataset<Row> run(SparkSession spark) {
    return switch (this) {
      case FLATTEN ->
          spark
              .read()
              .format("nested-parquet")
              .option("flatten", "orders.items")
              .load("customers")
              .groupBy("orders.number", "orders.items.part")
              .agg(org.apache.spark.sql.functions.sum("orders.items.quantity"));
      case REWRITE -> spark.sql(Texts.QUANTITIES);
      case NESTED_TO_NESTED ->
          spark.sql(
              "SELECT * FROM nrc(:program, Customers => 'customers', Parts => 'parts')",
              Map.of("program", Texts.SPENDING_PROGRAM));
      case SHUFFLED ->
          programs(withoutBroadcasts(spark))
              .function(new ScalarFunction("twice", List.of(INT), INT, a -> 2 * (Long) a.get(0)))
              .run(Texts.ABOVE_AVERAGE_PROGRAM)
              .toDF();
      case SKEWED -> {
        SparkSession small = withoutBroadcasts(spark);
        small.conf().set("spark.sql.files.maxPartitionBytes", "16k");
        small.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "16k");
        yield programs(small).input("Baskets", "baskets").run(Texts.PRICES_PROGRAM).toDF();
      }
      case LIFTED_LOOP, CHECKPOINTED_LOOP, GROUPED_LOOP -> {
        spark.sparkContext().setCheckpointDir(this == CHECKPOINTED_LOOP ? "checkpoints" : null);
        SparkSession session = spark.newSession();
        session
            .conf()
            .set("spark.nestedParquet.localLoops.maxBytes", this == GROUPED_LOOP ? "256m" : "0");
        yield programs(session).run(Texts.HALVING_PROGRAM).toDF();
      }
    };
  }

  private static SparkSession withoutBroadcasts(SparkSession spark) {
    SparkSession session = spark.newSession();
    session.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    return session;
  }

  static Nrc programs(SparkSession spark) {
    return Nrc.on(spark).input("Customers", "customers").input("Parts", "parts");
  }

  static final class Texts {
    static final String QUANTITIES =
        "SELECT number, part, sum(i.quantity) FROM items GROUP BY number, part";

    static final String SPENDING_PROGRAM =
        """
        for c in Customers union
          {(name := c.name,
            orders := for o in c.orders union
              {(number := o.number,
                spent := sumBy[price; total](
                  for i in o.items union for p in Parts union
                  if i.part == p.part then {(price := p.price, total := i.quantity * p.price)}))})}
        """;

    static final String SPENDING =
        """
        WITH totals AS (
            SELECT name, number, price, sum(i.quantity * price) AS total
            FROM items JOIN parts USING (part) GROUP BY ALL),
          spent AS (SELECT name, number, collect_list(struct(price, total)) AS spent FROM totals GROUP BY ALL),
          orders AS (SELECT name, explode(orders.number) AS number FROM customers)
        SELECT name, collect_list(struct(number, coalesce(spent, array())))
        FROM orders LEFT JOIN spent USING (name, number) GROUP BY name
        """;

    static final String ABOVE_AVERAGE_PROGRAM =
        """
        Totals := sumBy[name; total](
          select (name := c.name, total := twice(i.quantity) * p.price)
          from c in Customers, o in c.orders, i in o.items, p in Parts where i.part == p.part);
        select t from t in Totals where t.total > avg(select u.total from u in Totals)
        """;

    static final String PRICES_PROGRAM =
        "select (b.id, i.code, p.price) from b in Baskets, i in b.items, p in Parts where i.part == p.part";

    /** Each customer halves a bag of its own until the sum is small, which takes 0 to 2 steps. */
    static final String HALVING_PROGRAM =
        """
        for c in Customers union
          {(name := c.name,
            rest := repeat q := (select i.quantity from o in c.orders, i in o.items)
                    step (select floor(n / 2) from n in q) while sum(q) > 40)}
        """;

    static final String HALVING =
        """
        SELECT name, aggregate(
          sequence(1, 9),
          flatten(transform(orders, o -> o.items.quantity)),
          (q, step) -> if(aggregate(q, 0L, (a, b) -> a + b) > 40, transform(q, n -> n div 2), q))
        FROM customers
        """;

    private Texts() {}
  }
}
