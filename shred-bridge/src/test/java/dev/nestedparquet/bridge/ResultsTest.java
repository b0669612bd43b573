package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results as flat relations, as inputs, and as folders. */
class ResultsTest {
  /**
   * Has ordered and unordered bags, bags of bags and in a tuple, null elements, and both kinds of
   * label.
   */
  private static final String PROGRAM =
      """
      for u in Users union
        {(name := u.name,
          followers := u.followers,
          about := (likes := for p in u.posts union for c in p.comments union {c.likes}),
          posts := for p in u.posts union {if isNull(p.text) then null else (text := p.text, by := u.name)})}
      """;

  private static final Table EXPECTED = Table.interpret(PROGRAM, Cases.inputs());
  private static final String FAILING =
      "for u in Users union {(ids := for f in u.followers union {f * 9223372036854775807})}";

  @TempDir Path folder;

  @Test
  void dictionariesJoinTheirParentsByLabel() {
    Map<String, Dataset<Row>> relations = TestSpark.run(PROGRAM).shredded();
    assertThat(relations.keySet())
        .containsExactly("", "followers", "about.likes", "about.likes.value", "posts");
    Dataset<Row> users = relations.get("").where("name = 'ada'");
    Dataset<Row> followers = relations.get("followers");
    Dataset<Row> joined =
        users.join(followers, users.col("followers").equalTo(followers.col("_label")));
    assertThat(TestSpark.rows(joined.select("_position", "value")))
        .containsExactlyInAnyOrder(List.of(0L, 2L), List.of(1L, 3L), List.of(2L, 5L));
  }

  @Test
  void dictionariesLeaveOutTheChildrenOfDroppedRows() {
    Result result =
        TestSpark.run("for u in Users union if count(u.posts) == 2 then {(ids := u.followers)}");
    assertThat(TestSpark.rows(result.shredded().get("ids").select("value")))
        .containsExactly(List.of(1L));
  }

  @Test
  void aResultIsAnInput() {
    Result result = Nrc.on(TestSpark.session()).input("R", TestSpark.run(PROGRAM)).run("R");
    assertThat(EXPECTED.matches(TestSpark.rows(result))).isTrue();
  }

  @Test
  void labelsOfADataFrameDoNotDependOnItsPartitions() {
    List<List<Object>> labelled = new ArrayList<>();
    for (int partitions : List.of(1, 3)) {
      Result result =
          Nrc.on(TestSpark.session())
              .input("C", TestSpark.frame("Customers").repartition(partitions))
              .run("for c in C union {(tags := c.tags)}");
      labelled.add(TestSpark.rows(result.shredded().get("tags")));
    }
    assertThat(labelled.get(0)).hasSize(5).containsExactlyInAnyOrderElementsOf(labelled.get(1));
  }

  @Test
  void storedResultsReadBack() {
    TestSpark.run(PROGRAM).writeShredded(path("stored"));
    assertThat(EXPECTED.matches(read(path("stored")))).isTrue();
    assertThat(folder.resolve("stored/_shredded.json")).content().contains("\"formatVersion\" : 1");
  }

  @Test
  void aBagThatIsKeptNestedIsAnArrayInItsParent() {
    Map<String, Dataset<Row>> relations =
        TestSpark.run(PROGRAM).keepNested("followers").keepNested("about.likes").shredded();
    assertThat(relations.keySet()).containsExactly("", "posts");
    assertThat(TestSpark.rows(relations.get("").where("name = 'ada'").select("followers")))
        .containsExactly(List.of(List.of(2L, 3L, 5L)));
    assertThat(relations.get("").where("followers IS NULL OR about.likes IS NULL").count())
        .isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"followers,about.likes.value", "about.likes,about.likes.value,posts"})
  void aPartlyShreddedResultIsAnInput(String paths) {
    String reader =
        """
        for r in R union
          {(name := r.name,
            places := (select (i, f) from f at i in r.followers),
            likes := (select (count(l), sum(l) + count(r.followers)) from l in r.about.likes),
            posts := r.posts)}
        """;
    Table expected = Table.interpret("R := " + PROGRAM + ";" + reader, Cases.inputs());
    Result partial = TestSpark.run(PROGRAM).keepNested(paths.split(","));
    partial.writeShredded(path("stored"));
    assertThat(folder.resolve("stored/_shredded.json")).content().contains("\"formatVersion\" : 2");
    Nrc nrc = Nrc.on(TestSpark.session());
    assertThat(expected.matches(TestSpark.rows(nrc.input("R", partial).run(reader)))).isTrue();
    assertThat(expected.matches(TestSpark.rows(nrc.input("R", path("stored")).run(reader))))
        .isTrue();
    assertThat(nrc.input("R", path("stored")).check("R")).isEqualTo(partial.type());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "name", "about", "likes"})
  void onlyAnInnerBagCanBeKeptNested(String path) {
    assertThatThrownBy(() -> TestSpark.run(PROGRAM).keepNested(path))
        .hasMessageContaining("Unknown inner bag '" + path + "'. Did you mean");
  }

  @Test
  void anExistingTargetIsRefusedUnlessOverwriting() {
    TestSpark.run("{1}").writeNested(path("out"));
    assertThatThrownBy(() -> TestSpark.run("{2}").writeNested(path("out")))
        .hasMessageContaining("already exists");
    assertThatThrownBy(() -> TestSpark.run("{2}").writeNested(path("out"), SaveMode.Append))
        .hasMessageContaining("Append");
    Nrc.on(TestSpark.session())
        .input("R", path("out"))
        .run("select r.value + 2 from r in R")
        .writeShredded(path("out"), SaveMode.Overwrite);
    assertThat(read(path("out"))).containsExactly(List.of(3L));
  }

  @Test
  void aFailedWriteLeavesTheEarlierFolderAndNothingElse() throws IOException {
    TestSpark.run("{1}").writeShredded(path("out"));
    assertThatThrownBy(() -> TestSpark.run(FAILING).writeShredded(path("out"), SaveMode.Overwrite))
        .hasStackTraceContaining("overflow");
    assertThat(read(path("out"))).containsExactly(List.of(1L));
    try (Stream<Path> entries = Files.list(folder)) {
      assertThat(entries).containsExactly(folder.resolve("out"));
    }
  }

  @Test
  void refusesNewerVersionsAndDamagedFolders() throws IOException {
    Path manifest = folder.resolve("_shredded.json");
    Files.writeString(manifest, "{\"formatVersion\": 3}");
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("format version 3");
    Files.writeString(manifest, "{\"formatVersion\": 1, ");
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("is malformed");
    Files.writeString(manifest, "{\"formatVersion\": 1, \"type\": {\"kind\": \"set\"}}");
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("'set' is no kind of");
    Files.write(
        manifest, Files.readAllBytes(Path.of("src/test/resources/stored/format-1/_shredded.json")));
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("bag-0 is missing");
    TestSpark.session().range(1).write().parquet(path("bag-0"));
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("bag-0 does not hold");
    Files.writeString(
        manifest,
        Files.readString(Path.of("src/test/resources/stored/format-2/_shredded.json"))
            .replace("[ \"numbers\" ]", "[ \"name\" ]"));
    assertThatThrownBy(() -> read(folder.toString())).hasMessageContaining("not the path of");
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private static List<Object> read(String path) {
    return TestSpark.rows(Nrc.on(TestSpark.session()).input("R", path).run("R"));
  }
}
