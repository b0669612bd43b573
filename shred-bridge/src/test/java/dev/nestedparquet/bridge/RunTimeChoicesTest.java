package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import scala.jdk.javaapi.CollectionConverters;

/** A loop's step is planned from the exact size of its state, which no estimate could foresee. */
class RunTimeChoicesTest {
  private static final String JOIN =
      """
      count(repeat b := (select i from i in range(200000) where i %% 200000 < %d)
            step (select x from x in b, y in range(100000) where x == y %% 100000) limit 1)
      """;
  private static final String PRODUCT =
      """
      count(repeat b := (select i from i in range(200000) where i %% 200000 < %d)
            step (select x from x in b, y in dedup(range(%d)) where x + y < 1) limit 1)
      """;

  @Test
  void aSmallStateIsBroadcast() throws TimeoutException {
    assertThat(operators(JOIN.formatted(10), 10))
        .contains("BroadcastExchange")
        .doesNotContain("Exchange");
  }

  @Test
  void aLargeStateIsRepartitioned() throws TimeoutException {
    assertThat(operators(JOIN.formatted(150_000), 100_000))
        .contains("Exchange")
        .doesNotContain("BroadcastExchange");
  }

  @Test
  void aProductBroadcastsWhicheverSideIsSmall() throws TimeoutException {
    assertThat(operators(PRODUCT.formatted(150_000, 5), 1))
        .contains("BroadcastExchange")
        .doesNotContain("CartesianProduct");
    assertThat(operators(PRODUCT.formatted(5, 150_000), 1))
        .contains("BroadcastExchange")
        .doesNotContain("CartesianProduct");
  }

  /** Checks the count that the program gives, and lists the operators that its loop ran. */
  private static List<String> operators(String program, long expected) throws TimeoutException {
    SparkSession spark = TestSpark.withLocalLoops("0");
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", "64k");
    List<String> operators = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onStageCompleted(SparkListenerStageCompleted completed) {
            StageInfo stage = completed.stageInfo();
            CollectionConverters.asJava(stage.rddInfos()).stream()
                .filter(rdd -> rdd.scope().isDefined())
                .flatMap(
                    rdd -> CollectionConverters.asJava(rdd.scope().get().getAllScopes()).stream())
                .forEach(scope -> operators.add(scope.name()));
          }
        };
    SparkContext context = spark.sparkContext();
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(listener);
    try (Result result = Nrc.on(spark).run(program)) {
      try {
        result.toDF();
        context.listenerBus().waitUntilEmpty();
      } finally {
        context.removeSparkListener(listener);
      }
      assertThat(TestSpark.rows(result)).containsExactly(List.of(expected));
    }
    return operators;
  }
}
