package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** One PageRank for each of a thousand small graphs, and for one that is larger than the heap. */
@EnabledIfSystemProperty(named = "huge", matches = "true")
class GiantGroupTest {
  private static final int SMALL_GRAPHS = 1000;
  private static final Graph SMALL = new Graph(200, 2000);
  private static final Graph GIANT = new Graph(100_000, 36_000_000);
  private static final int STEPS = 3;

  private static final String PROGRAM =
      """
      def pageRank(edges) :=
        let degrees := (select (id := id, degree := count(e)) from e in edges group by id := e.src) in
        repeat ranks := (select (id := d.id, rank := 1.0) from d in degrees)
        step (select (id := id, rank := 0.15 + 0.85 * sum(share))
              from r in ranks, d in degrees, e in edges, share := r.rank / d.degree
              where d.id == r.id && e.src == r.id group by id := e.dst)
        limit %d;
      select (graph := g.graph, id := r.id, rank := r.rank)
      from g in groupBy[graph](Graphs), r in pageRank(g.group)
      """
          .formatted(STEPS);

  /** Edge {@code i} leads from {@code i % vertices} to {@code i * i % 1009 % vertices}. */
  private record Graph(int vertices, long edges) {
    Dataset<Row> rows(long first, long count) {
      return TestSpark.session()
          .range(count * edges)
          .selectExpr("%d + id DIV %d AS graph".formatted(first, edges), "id % " + edges + " AS i")
          .selectExpr(
              "graph", "i % " + vertices + " AS src", "i * i % 1009 % " + vertices + " AS dst");
    }

    /** A vertex that no edge reaches drops out, and is left at 0. */
    double[] ranks() {
      double[] ranks = new double[vertices];
      Arrays.fill(ranks, 1);
      double degree = (double) edges / vertices;
      for (int step = 0; step < STEPS; step++) {
        double[] sums = new double[vertices];
        for (long i = 0; i < edges; i++) {
          sums[(int) (i * i % 1009 % vertices)] += ranks[(int) (i % vertices)] / degree;
        }
        ranks = Arrays.stream(sums).map(sum -> sum == 0 ? 0 : 0.15 + 0.85 * sum).toArray();
      }
      return ranks;
    }
  }

  @Test
  void finishesInAHeapThatTheGiantDoesNotFit() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThan(2L * Long.BYTES * GIANT.edges);
    String path = TestSpark.folder("giant").toString();
    GIANT
        .rows(0, 1)
        .union(SMALL.rows(1, SMALL_GRAPHS))
        .write()
        .option("parquet.block.size", 16 << 20)
        .parquet(path);

    double[][] ranks = new double[1 + SMALL_GRAPHS][];
    Arrays.setAll(ranks, graph -> new double[graph == 0 ? GIANT.vertices : SMALL.vertices]);
    try (Result result = Nrc.on(TestSpark.session()).input("Graphs", path).run(PROGRAM)) {
      for (Row row : result.toDF().collectAsList()) {
        ranks[(int) row.getLong(0)][(int) row.getLong(1)] += row.getDouble(2);
      }
    }

    assertThat(ranks[0]).containsExactly(GIANT.ranks(), within(1e-6));
    double[] small = SMALL.ranks();
    for (int graph = 1; graph <= SMALL_GRAPHS; graph++) {
      assertThat(ranks[graph]).containsExactly(small, within(1e-9));
    }
  }
}
