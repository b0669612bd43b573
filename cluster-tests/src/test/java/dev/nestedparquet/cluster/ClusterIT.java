package dev.nestedparquet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.cluster.Application.Answer;
import dev.nestedparquet.cluster.Faults.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The runtime jar on a standalone cluster, held against plain Spark SQL while things go wrong. The
 * logs stay in {@code target/cluster-*}. {@code -Dkills=0.2,0.9} kills executors at other points of
 * each query. The tests are ordered so that those which spare the warm executors come first.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final Map<Query, List<String>> EXPECTED = new EnumMap<>(Query.class);
  private static final Map<Query, Answer> UNDISTURBED = new EnumMap<>(Query.class);

  private static Cluster cluster;
  private static Application application;

  @BeforeAll
  static void start() throws IOException {
    cluster = new Cluster("cluster");
    cluster.start();
    application = new Application(cluster, "driver");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Order(1)
  @ParameterizedTest
  @EnumSource
  void givesSparksAnswer(Query query) throws IOException {
    assertThat(expected(query)).hasSizeGreaterThan(100);
    assertThat(undisturbed(query).lines()).isEqualTo(expected(query));
  }

  @Order(1)
  @Test
  void theExplodeQueryIsRewritten() throws IOException {
    assertThat(application.ask("explain " + Query.REWRITE).lines())
        .anyMatch(line -> line.contains("Scan nested-parquet"))
        .noneMatch(line -> line.contains("Generate"));
  }

  @Order(1)
  @Test
  void theHeavyKeyMeetsABroadcast() throws IOException {
    assertThat(String.join("\n", application.ask("explain " + Query.SKEWED).lines()))
        .contains("Union", "BatchJoin");
  }

  @Order(2)
  @ParameterizedTest
  @EnumSource
  void speculativeTasksChangeNoAnswer(Query query) throws IOException {
    Answer answer = application.ask("run " + query, Kind.STRAGGLE, 0);
    assertThat(answer.speculativeWins()).isPositive();
    assertThat(answer.lines()).isEqualTo(expected(query));
  }

  static Stream<Arguments> kills() {
    return Arrays.stream(System.getProperty("kills", "0.6").split(","))
        .map(Double::valueOf)
        .flatMap(share -> Arrays.stream(Query.values()).map(query -> Arguments.of(query, share)));
  }

  @Order(3)
  @ParameterizedTest(name = "{0} after {1} of its tasks")
  @MethodSource("kills")
  void aKilledExecutorChangesNoAnswer(Query query, double share) throws IOException {
    long tasks = undisturbed(query).tasks();
    // Of the last three tasks, at least one goes to an executor that has had another.
    long before = Math.min(Math.round(share * (double) tasks), tasks - 3);
    Answer answer = application.ask("run " + query, Kind.KILL, before);
    assertThat(answer.lostExecutors()).isOne();
    assertThat(answer.lines()).isEqualTo(expected(query));
  }

  /** By then the loop cannot start over, and its last state has no lineage. */
  @Order(3)
  @Test
  void aFinishedLoopOutlivesAnExecutor() throws IOException {
    application.ask("hold " + Query.LIFTED_LOOP);
    Answer answer = application.ask("collect", Kind.KILL, 0);
    assertThat(answer.lostExecutors()).isOne();
    assertThat(answer.lines()).isEqualTo(expected(Query.LIFTED_LOOP));
  }

  @Order(4)
  @Test
  void aDriverKilledDuringAWriteLeavesTheEarlierResultWhole() throws IOException {
    List<String> expected = expected(Query.NESTED_TO_NESTED);
    long tasks = application.ask("write results/spending").tasks();
    Path target = cluster.home().resolve("results/spending");
    Map<Path, byte[]> earlier = contents(target);

    application.killDuring("write results/spending", tasks - 1);
    assertThat(contents(target)).containsExactlyInAnyOrderEntriesOf(earlier);
    assertThat(contents(target.getParent()).keySet())
        .as("the write had stored a relation, under a hidden name")
        .anyMatch(file -> file.toString().matches("_writing-.*bag-0.part-.*parquet"));

    application = new Application(cluster, "second-driver");
    assertThat(application.ask("read results/spending").lines()).isEqualTo(expected);
  }

  private static List<String> expected(Query query) throws IOException {
    if (!EXPECTED.containsKey(query)) {
      EXPECTED.put(query, application.ask("reference " + query).lines());
    }
    return EXPECTED.get(query);
  }

  private static Answer undisturbed(Query query) throws IOException {
    if (!UNDISTURBED.containsKey(query)) {
      UNDISTURBED.put(query, application.ask("run " + query));
    }
    return UNDISTURBED.get(query);
  }

  private static Map<Path, byte[]> contents(Path folder) throws IOException {
    Map<Path, byte[]> contents = new HashMap<>();
    try (Stream<Path> entries = Files.walk(folder)) {
      for (Path file : entries.filter(Files::isRegularFile).toList()) {
        contents.put(folder.relativize(file), Files.readAllBytes(file));
      }
    }
    return contents;
  }
}
