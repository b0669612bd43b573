package dev.nestedparquet.jmh;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.types.StructType;

/** Five steps of PageRank with DataFrames: on one graph, and the two usual ways for many. */
final class PageRanksByHand {
  private static final int STEPS = 5;
  private static final StructType RANKS =
      StructType.fromDDL("graph bigint, id bigint, rank double");

  private PageRanksByHand() {}

  /** The ways to rank one graph. Each gives {@code id} and {@code rank}. */
  static List<UnaryOperator<Dataset<Row>>> oneGraph() {
    return List.of(
        PageRanksByHand::broadcastRanks,
        edges -> {
          Dataset<Row> links =
              edges
                  .select(
                      col("src"),
                      col("dst"),
                      lit(1.0).divide(count(lit(1)).over(Window.partitionBy("src"))).as("weight"))
                  .repartition(col("dst"))
                  .cache();
          return iterate(links, degrees(edges));
        });
  }

  /** Divides by the degree on the small side, so the edges are only ever scanned. */
  private static Dataset<Row> broadcastRanks(Dataset<Row> edges) {
    Dataset<Row> degrees = degrees(edges).cache();
    Dataset<Row> ranks = degrees.select(col("id"), lit(1.0).as("rank"));
    for (int step = 0; step < STEPS; step++) {
      Dataset<Row> shares =
          ranks
              .join(broadcast(degrees), "id")
              .select(col("id").as("src"), col("rank").divide(col("degree")).as("share"));
      ranks = collectShares(edges.join(broadcast(shares), "src"));
    }
    return ranks;
  }

  private static Dataset<Row> iterate(Dataset<Row> links, Dataset<Row> degrees) {
    Dataset<Row> ranks = degrees.select(col("id"), lit(1.0).as("rank"));
    for (int step = 0; step < STEPS; step++) {
      ranks =
          collectShares(
              links
                  .join(broadcast(ranks.withColumnRenamed("id", "src")), "src")
                  .withColumn("share", col("rank").multiply(col("weight"))));
    }
    return ranks;
  }

  private static Dataset<Row> degrees(Dataset<Row> edges) {
    return edges.groupBy(col("src").as("id")).agg(count(lit(1)).as("degree"));
  }

  private static Dataset<Row> weighted(Dataset<Row> edges) {
    return edges
        .join(broadcast(degrees(edges).withColumnRenamed("id", "src")), "src")
        .select(col("src"), col("dst"), lit(1.0).divide(col("degree")).as("weight"));
  }

  private static Dataset<Row> collectShares(Dataset<Row> shares) {
    return shares
        .groupBy(col("dst").as("id"))
        .agg(sum("share").multiply(0.85).plus(0.15).as("rank"));
  }

  /** Runs a Spark query for each of the first graphs in turn. */
  static Dataset<Row> driverLoop(Dataset<Row> graphs, int count) {
    List<Row> ranks = new ArrayList<>();
    for (long graph = 0; graph < count; graph++) {
      Dataset<Row> edges = graphs.where(col("graph").equalTo(graph));
      ranks.addAll(
          iterate(weighted(edges).cache(), degrees(edges))
              .select(lit(graph), col("id"), col("rank"))
              .collectAsList());
    }
    return graphs.sparkSession().createDataFrame(ranks, RANKS);
  }

  /** Ranks each graph in plain Java, inside one task. A graph must fit that task's memory. */
  static Dataset<Row> taskPerGraph(Dataset<Row> graphs) {
    return graphs
        .groupBy("graph")
        .as(Encoders.LONG(), Encoders.row(graphs.schema()))
        .flatMapGroups(
            (FlatMapGroupsFunction<Long, Row, Row>) PageRanksByHand::inMemory, Encoders.row(RANKS));
  }

  private static Iterator<Row> inMemory(Long graph, Iterator<Row> rows) {
    Map<Long, List<Long>> targets = new HashMap<>();
    rows.forEachRemaining(
        edge ->
            targets.computeIfAbsent(edge.getLong(1), s -> new ArrayList<>()).add(edge.getLong(2)));
    Map<Long, Double> ranks = new HashMap<>();
    targets.keySet().forEach(id -> ranks.put(id, 1.0));
    for (int step = 0; step < STEPS; step++) {
      Map<Long, Double> shares = new HashMap<>();
      ranks.forEach(
          (id, rank) -> {
            List<Long> out = targets.getOrDefault(id, List.of());
            out.forEach(target -> shares.merge(target, rank / out.size(), Double::sum));
          });
      ranks.clear();
      shares.forEach((id, share) -> ranks.put(id, 0.15 + 0.85 * share));
    }
    return ranks.entrySet().stream()
        .map(rank -> RowFactory.create(graph, rank.getKey(), rank.getValue()))
        .iterator();
  }
}
