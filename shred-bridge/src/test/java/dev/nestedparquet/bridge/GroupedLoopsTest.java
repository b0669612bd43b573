package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.testing.Ddl;
import dev.nestedparquet.nrc.testing.JsonRows;
import dev.nestedparquet.nrc.testing.Table;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Loops that run group by group inside tasks. Of the graphs here, number 0 is far larger than the
 * others, and number 1 has a null for its name. The function {@code observe} is the identity on a
 * graph's number, and notes the stage that calls it.
 */
class GroupedLoopsTest {
  private static final String ALL_FIT = "256m";
  private static final String SMALL_ONES_FIT = "100k";
  private static final String NONE_FIT = "10b";
  private static final int GRAPHS = 12;
  private static final String DDL =
      "g bigint, name string, src bigint, dst bigint, price decimal(9,2), tag string";
  private static final List<String> EDGES = edges();
  private static final String FILE = write();

  private static final String PAGE_RANKS =
      """
      for x in groupBy[g](G) union
        let degrees := (select (id := id, n := count(e)) from e in x.group group by id := e.src) in
        {(g := x.g, ranks :=
          repeat ranks := (select (id := d.id, rank := 1.0) from d in degrees)
          step (select (id := id, rank := 0.15 + 0.85 * sum(share))
                from e in x.group, d in degrees, r in ranks, share := r.rank / d.n + 0 * %s
                where d.id == e.src && r.id == e.src group by id := e.dst)
          limit 2)}
      """;

  /** Only the state of group 3 grows. */
  private static final String GROWING =
      """
      for g in range(4) union {count(
        repeat b := {g} step (select %s from v in b, i in range(if v == 3 then 60 else 1)) limit 2)}
      """;

  private static final Map<Long, Set<Integer>> STAGES = new ConcurrentHashMap<>();
  private static volatile Consumer<Long> action = graph -> {};

  @AfterEach
  void reset() {
    STAGES.clear();
    action = graph -> {};
  }

  static Stream<String> programs() {
    return Stream.of(
        // Null labels, two bags, and ends at different steps.
        """
        for x in groupBy[name](G) union {(name := x.name, reached :=
          repeat (seen, front, n) := ({0}, {0}, 0)
          step let next := dedup(select e.dst from f in front, e in x.group where e.src == f) minus seen
               in (seen ++ next, next, n + 1)
          while count(front) > 0 limit 3)}
        """,
        // Empty groups, strings and decimals.
        """
        for i in range(14) union {(i := i, last :=
          repeat b := (select (tag := e.tag, most := e.price) from e in G where e.g == i)
          step (select (tag := tag, most := max(most)) from (old, most) in b group by tag := upper(old))
          while sum(select y.most from y in b) > 30 limit 2)}
        """,
        // A loop in a loop.
        """
        for x in groupBy[g](G) union {(g := x.g, b :=
          repeat b := dedup(select e.src % 4 from e in x.group)
          step (select (repeat n := v step n + count(select e from e in x.group where e.dst == n) + 1
                        while n < v + 2) % 7 from v in b)
          limit 1)}
        """,
        // A label that is longer than the key of its feed.
        """
        for x in groupBy[g](G) union for v in range(2) union {(g := x.g, v := v, near :=
          repeat b := {v} step dedup(b ++ (select e.dst from f in b, e in x.group where e.src == f)) limit 2)}
        """,
        // A subquery without the label, over rows that all groups share.
        """
        for i in range(5) union {(i := i, n :=
          repeat n := i % 3 step n + count(select e from e in G where e.g == 2 && e.dst > n) while n < 9 limit 3)}
        """,
        // Ordered bags, rankings, and bags in bags.
        """
        for x in groupBy[g](G) union {(g := x.g, b :=
          repeat b := (select (id := v, out := {v}) from v in range(3) order by v desc)
          step (select (id := y.id + 1, out := y.out ++ (select e.dst from e in x.group where e.src == y.id))
                from y in b order by y.id limit 2)
          limit 2)}
        """,
        // Averages of decimals, sums of ints, products, and the least and greatest tuple.
        """
        for x in groupBy[g](G) union {(g := x.g, last :=
          repeat (mean, total, twos, low, high) := (avg(select e.price from e in x.group), 0, 1, (0, ""), (0, ""))
          step (avg(select e.price from e in x.group where e.price >= mean),
                sum(select e.dst from e in x.group where e.src > total % 3),
                product(select twos + 1 from i in range(2)),
                min(select (e.dst, e.tag) from e in x.group where e.src >= twos),
                max(select (e.dst, e.tag) from e in x.group where e.src >= twos))
          limit 2)}
        """,
        // Averages, and the nearest of some centres.
        """
        for x in groupBy[g](G) union {(g := x.g, centres :=
          repeat cs := {0.25, 3.125}
          step (select avg(v) from e in x.group, v := e.dst * 1.0
                group by nearest := first(select c from c in cs order by abs(c - e.src), c))
          limit 2)}
        """);
  }

  @ParameterizedTest
  @MethodSource("programs")
  void agreesWithTheInterpreter(String program) throws TimeoutException {
    List<SparkListenerJobStart> jobs = TestSpark.jobs(() -> assertRight(program, program, ALL_FIT));
    assertThat(jobs)
        .flatExtracting(job -> Scala.list(job.stageInfos()))
        .flatExtracting(stage -> Scala.list(stage.rddInfos()))
        .extracting(rdd -> rdd.name())
        .contains("loops of groups");

    assertRight(program, program, SMALL_ONES_FIT);
  }

  @Test
  void eachSmallGroupStaysInOneTask() {
    assertRight(PAGE_RANKS.formatted("observe(x.g)"), PAGE_RANKS.formatted("x.g"), ALL_FIT);
    assertThat(STAGES).hasSize(GRAPHS);
    assertThat(distributed()).isEmpty();
  }

  @Test
  void onlyTheLargeGroupIsDistributed() {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    Set<Integer> kept = Set.copyOf(context.getPersistentRDDs().keySet());
    assertRight(PAGE_RANKS.formatted("observe(x.g)"), PAGE_RANKS.formatted("x.g"), SMALL_ONES_FIT);
    assertThat(distributed()).containsExactly(0L);
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(kept);
  }

  @ParameterizedTest
  @ValueSource(strings = {NONE_FIT, "0"})
  void allGroupsAreDistributed(String limit) {
    String program = "for g in range(3) union {repeat n := g step n + %s limit 2}";
    assertRight(program.formatted("observe(g + 0 * n)"), program.formatted("g"), limit);
    assertThat(distributed()).hasSize(3);
  }

  @Test
  void aGroupThatGrowsIsHandedBack() {
    assertRight(GROWING.formatted("observe(v)"), GROWING.formatted("v"), SMALL_ONES_FIT);
    assertThat(distributed()).containsExactly(3L);
  }

  /** The small groups' rows are lost while group 3 is distributed, and are computed once more. */
  @Test
  void lostRowsAreComputedAgain() {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    AtomicBoolean lost = new AtomicBoolean();
    action =
        graph -> {
          if (distributed().contains(3L) && !lost.getAndSet(true)) {
            context.getPersistentRDDs().values().stream()
                .filter(rdd -> "loops of groups".equals(rdd.name()))
                .forEach(rdd -> context.env().blockManager().master().removeRdd(rdd.id(), true));
          }
        };
    assertRight(GROWING.formatted("observe(v)"), GROWING.formatted("v"), SMALL_ONES_FIT);
    assertThat(distributed()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {ALL_FIT, "0"})
  void failsAlike(String limit) {
    Nrc nrc = nrc(limit).maxSteps(2);
    String each = "for g in range(3) union {%s}";
    assertThatThrownBy(
            () -> nrc.run(each.formatted("repeat n := 0 step n + 1 while n <= g")).toDF())
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll("2 steps", "maxSteps");
    assertThat(TestSpark.rows(nrc.run(each.formatted("repeat n := 0 step n + 1 while n < g"))))
        .hasSize(3);
    for (String step : List.of("n * 9223372036854775807", "sum({n, 9223372036854775807})")) {
      String program = each.formatted("repeat n := g step " + step + " limit 1");
      assertThatThrownBy(() -> TestSpark.rows(nrc.run(program))).hasMessageContaining("overflow");
    }
  }

  @Test
  void aJavaAggregateRunsInTheTask() {
    Nrc nrc =
        nrc(ALL_FIT)
            .aggregate(
                new AggregateFunction(
                    "bits", Type.Primitive.INT, 0L, (a, b) -> (Long) a | (Long) b));
    String program =
        "for g in range(2) union {repeat n := g step bits({2 * n, 8 + 0 * observe(g), null}) limit 2}";
    assertThat(TestSpark.rows(nrc.run(program)))
        .containsExactlyInAnyOrder(List.of(24L), List.of(28L));
    assertThat(distributed()).isEmpty();
  }

  @Test
  void aStepThatIsNotTakenDoesNotFail() {
    String program =
        "repeat b := {1} step (select e.src + 9223372036854775807 from e in G) ++ b while count(b) > 1";
    assertRight(program, program, ALL_FIT);
  }

  @Test
  void aBadLimitIsNamed() {
    assertThatThrownBy(() -> nrc("lots").run("repeat n := 0 step n + 1 limit 1").toDF())
        .hasMessageContainingAll(Settings.LOCAL_LOOPS, "'lots'");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cancellingEndsTheTask(boolean byInterrupt) throws InterruptedException {
    SparkContext context = TestSpark.session().sparkContext();
    String group = UUID.randomUUID().toString();
    Thread caller = Thread.currentThread();
    AtomicBoolean first = new AtomicBoolean(true);
    CountDownLatch ended = new CountDownLatch(1);
    action =
        step -> {
          if (first.getAndSet(false)) {
            TaskContext.get()
                .addTaskCompletionListener((TaskCompletionListener) task -> ended.countDown());
            if (byInterrupt) {
              caller.interrupt();
            } else {
              context.cancelJobGroup(group);
            }
          }
        };
    context.setJobGroup(group, "a loop", false);
    try {
      assertThatThrownBy(
              () ->
                  nrc(ALL_FIT).run("repeat n := 0 step observe(1 - n) limit 1000000000000").toDF())
          .isInstanceOf(byInterrupt ? InterruptedException.class : SparkException.class);
    } finally {
      context.clearJobGroup();
    }
    assertThat(ended.await(10, TimeUnit.MINUTES)).isTrue();
  }

  /** The graphs whose steps ran in more than one stage. */
  private static List<Long> distributed() {
    return STAGES.entrySet().stream()
        .filter(entry -> entry.getValue().size() > 1)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static void assertRight(String program, String interpreted, String limit) {
    Table expected =
        Table.interpret(interpreted, Map.of("G", JsonRows.read(Type.bag(Ddl.parse(DDL)), EDGES)));
    try (Result result = nrc(limit).run(program)) {
      List<Object> rows = TestSpark.rows(result);
      assertThat(expected.matches(rows))
          .withFailMessage(
              () -> "Within %s, gave %s%nnot %s".formatted(limit, rows, expected.rows()))
          .isTrue();
    }
  }

  private static Nrc nrc(String limit) {
    return Nrc.on(TestSpark.withLocalLoops(limit))
        .input("G", FILE)
        .function(
            new ScalarFunction(
                "observe",
                List.of(Type.Primitive.INT),
                Type.Primitive.INT,
                arguments -> {
                  Long graph = (Long) arguments.get(0);
                  STAGES
                      .computeIfAbsent(graph, unused -> ConcurrentHashMap.newKeySet())
                      .add(TaskContext.get().stageId());
                  action.accept(graph);
                  return graph;
                }));
  }

  private static List<String> edges() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int graph = 0; graph < GRAPHS; graph++) {
      int vertices = graph == 0 ? 30 : 5;
      for (int i = 0; i < (graph == 0 ? 1200 : 3 + graph); i++) {
        lines.add(
            "{\"g\": %d, \"name\": %s, \"src\": %d, \"dst\": %s, \"price\": %d.25, \"tag\": \"%s\"}"
                .formatted(
                    graph,
                    graph == 1 ? null : "\"graph " + graph + "\"",
                    random.nextInt(vertices),
                    i % 7 == 6 ? null : random.nextInt(vertices),
                    random.nextInt(10),
                    "aAbB".charAt(random.nextInt(4))));
      }
    }
    Collections.shuffle(lines, random);
    return lines;
  }

  private static String write() {
    SparkSession spark = TestSpark.session();
    String path = TestSpark.folder("graphs").toString();
    spark
        .read()
        .schema(DDL)
        .json(spark.createDataset(EDGES, Encoders.STRING()))
        .write()
        .parquet(path);
    return path;
  }
}
