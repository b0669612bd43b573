package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.spark.internal.Scala;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * How distributed loops use Spark. The function {@code observe} is the identity, and runs the
 * test's action.
 */
class LoopsTest {
  private static final String COUNT_UP =
      "repeat b := {0} step (select observe(n + 1) from n in b) ";
  private static volatile Consumer<Long> action = step -> {};

  private final SparkContext context = TestSpark.session().sparkContext();
  private final Nrc nrc =
      Nrc.on(TestSpark.withLocalLoops("0"))
          .function(
              new ScalarFunction(
                  "observe",
                  List.of(Type.Primitive.INT),
                  Type.Primitive.INT,
                  arguments -> {
                    action.accept((Long) arguments.get(0));
                    return arguments.get(0);
                  }));

  @AfterEach
  void reset() {
    action = step -> {};
  }

  @Test
  void neitherPlansNorStorageGrowIn200Steps() throws TimeoutException {
    int before = kept().size();
    List<Integer> stored = new CopyOnWriteArrayList<>();
    action = step -> stored.add(kept().size());
    try (Result result = nrc.run(COUNT_UP + "limit 200")) {
      List<Integer> lineages =
          jobs(() -> assertThat(TestSpark.rows(result)).containsExactly(List.of(200L)));
      assertThat(Set.copyOf(lineages.subList(10, 200))).hasSize(1);
      assertThat(stored).hasSizeGreaterThanOrEqualTo(200).allMatch(count -> count <= before + 3);
    }
    assertThat(kept()).hasSizeLessThanOrEqualTo(before);
  }

  @Test
  void jobsFollowTheStepsAndNotTheGroups() throws TimeoutException {
    String program = "for g in range(%d) union {repeat n := g %% 3 step n + 1 while n < 3}";
    List<Integer> few =
        jobs(
            () ->
                assertThat(nrc.run(program.formatted(3)).toDF().where("value = 3").count())
                    .isEqualTo(3));
    List<Integer> many =
        jobs(
            () ->
                assertThat(nrc.run(program.formatted(300)).toDF().where("value = 3").count())
                    .isEqualTo(300));
    assertThat(many).hasSameSizeAs(few);
  }

  @Test
  void computesWhatDoesNotChangeOnce() {
    AtomicInteger calls = new AtomicInteger();
    action = value -> calls.incrementAndGet();
    Result result =
        nrc.run(
            "Fixed := dedup(select observe(i) from i in range(4)); repeat b := {0} step dedup(b ++ Fixed) limit 3");
    assertThat(TestSpark.rows(result)).hasSize(4);
    assertThat(calls).hasValue(4);
  }

  @Test
  void restartsWhenALocalCheckpointIsLost() {
    AtomicInteger firstSteps = new AtomicInteger();
    assertThat(TestSpark.rows(losingBlocksOnce(firstSteps))).containsExactly(List.of(4L));
    assertThat(firstSteps).hasValue(2);
  }

  @Test
  void goesOnFromAReliableCheckpoint(@TempDir Path folder) throws IOException {
    context.setCheckpointDir(folder.toString());
    AtomicInteger firstSteps = new AtomicInteger();
    try (Result result = losingBlocksOnce(firstSteps)) {
      assertThat(TestSpark.rows(result)).containsExactly(List.of(4L));
      assertThat(firstSteps).hasValue(1);
    } finally {
      context.setCheckpointDir(null);
    }
    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
  }

  @Test
  void aLoopWithoutALimitStopsAtTheCap() {
    int before = kept().size();
    assertThatThrownBy(() -> nrc.maxSteps(3).run("repeat n := 0 step n + 1 while n >= 0").toDF())
        .hasMessageContainingAll("3 steps", "maxSteps");
    assertThat(kept()).hasSizeLessThanOrEqualTo(before);
    assertThat(TestSpark.rows(nrc.maxSteps(3).run("repeat n := 0 step n + 1 while n < 3")))
        .containsExactly(List.of(3L));
  }

  @Test
  void cancellingTheJobStopsTheLoop() {
    String group = UUID.randomUUID().toString();
    AtomicLong last = new AtomicLong();
    action =
        step -> {
          last.set(step);
          if (step == 2) {
            context.cancelJobGroup(group);
          }
        };
    context.setJobGroup(group, "a loop", false);
    try {
      assertThatThrownBy(() -> nrc.run(COUNT_UP + "limit 1000").toDF())
          .hasMessageContaining("cancelled");
    } finally {
      context.clearJobGroup();
    }
    assertThat(last).hasValueLessThan(5);
  }

  /**
   * A loop of four steps, whose third loses the last of its state's three tables before reading it.
   */
  private Result losingBlocksOnce(AtomicInteger firstSteps) {
    Set<Integer> others = kept();
    AtomicBoolean lost = new AtomicBoolean();
    action =
        step -> {
          firstSteps.addAndGet(step == 1 ? 1 : 0);
          if (step == 3 && !lost.getAndSet(true)) {
            kept().stream()
                .filter(id -> !others.contains(id))
                .sorted()
                .skip(2)
                .limit(1)
                .forEach(id -> context.env().blockManager().master().removeRdd(id, true));
          }
        };
    return nrc.run(
        "(repeat (b, c) := ({0}, {0}) step ((select observe(n + 1) from n in b), dedup(c)) limit 4)._1");
  }

  private Set<Integer> kept() {
    return Set.copyOf(JavaSparkContext.fromSparkContext(context).getPersistentRDDs().keySet());
  }

  /** The number of RDDs in each job that the work starts. */
  private List<Integer> jobs(Runnable work) throws TimeoutException {
    return TestSpark.jobs(work).stream()
        .map(
            job ->
                Scala.list(job.stageInfos()).stream()
                    .mapToInt(stage -> stage.rddInfos().size())
                    .sum())
        .toList();
  }
}
