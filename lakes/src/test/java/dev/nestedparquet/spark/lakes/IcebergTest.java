package dev.nestedparquet.spark.lakes;

import static dev.nestedparquet.spark.lakes.Lake.SPARK;
import static dev.nestedparquet.spark.lakes.Lake.assertLeftAlone;
import static dev.nestedparquet.spark.lakes.Lake.assertTaken;
import static dev.nestedparquet.spark.lakes.Lake.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.spark.NestedParquet;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Literal;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What random histories do not reach, and each case that stays with Iceberg's reader. */
class IcebergTest {
  private static final String MERGE_ON_READ =
      "USING iceberg TBLPROPERTIES ('write.delete.mode' = 'merge-on-read', 'write.update.mode' = 'merge-on-read', 'write.merge.mode' = 'merge-on-read')";

  private static String items(String table) {
    return "SELECT id, region, i.qty FROM " + table + " LATERAL VIEW explode(items) AS i";
  }

  @Test
  void filesComeThroughTheCatalogsFileIo() {
    sql("CREATE NAMESPACE memory.db");
    String table = Lake.create("memory.db.orders", MERGE_ON_READ);
    sql("DELETE FROM %s WHERE id %% 10 = 3", table);
    EqualityDeletes.commit(table, "id", List.of(5L, 6L));

    assertTaken(items(table));
    assertThat(SPARK.read().format("nested-parquet").load(table).count()).isEqualTo(88);
  }

  @Test
  void branchesTagsAndIncrementalReads() {
    String table = Lake.create("ice.db.branches", "USING iceberg");
    long first = Lake.iceberg(table).currentSnapshot().snapshotId();
    String then =
        Instant.ofEpochMilli(Lake.iceberg(table).currentSnapshot().timestampMillis()).toString();
    sql("ALTER TABLE %s CREATE TAG early", table);
    sql("ALTER TABLE %s CREATE BRANCH audit", table);
    Lake.append(table + ".branch_audit", 100, 120);
    Lake.append(table, 200, 210);

    assertTaken(items(table + ".branch_audit"));
    assertTaken(items(table + " VERSION AS OF 'early'"));
    assertTaken(() -> SPARK.read().option("start-snapshot-id", first).table(table));
    assertLeftAlone("SELECT * FROM " + table + ".changes", "no plain query");
    assertLeftAlone("SELECT summary FROM " + table + ".snapshots", "metadata");
    for (String path : List.of(table, Lake.iceberg(table).location())) {
      assertThat(SPARK.read().format("nested-parquet").option("branch", "audit").load(path).count())
          .isEqualTo(120);
      assertThat(
              SPARK
                  .read()
                  .format("nested-parquet")
                  .option("versionAsOf", "early")
                  .load(path)
                  .count())
          .isEqualTo(100);
      assertThat(NestedParquet.open(SPARK, Map.of("timestampAsOf", then), path).root().count())
          .isEqualTo(100);
    }
  }

  @Test
  void icebergPrunesAtPlanningAndAtRunTime() {
    String table = Lake.create("ice.db.pruned", "USING iceberg PARTITIONED BY (region)");
    Lake.append(table, 100, 200);
    sql(
        "CREATE TABLE ice.db.regions USING iceberg AS VALUES ('r0', 'north'), ('r1', 'south') AS t(code, title)");

    assertThat(Lake.filesRead(items(table) + " WHERE region = 'r1' AND id > 150")).isEqualTo(1);
    assertThat(
            Lake.filesRead(
                "SELECT /*+ BROADCAST(regions) */ id, items FROM "
                    + table
                    + " JOIN ice.db.regions ON region = code WHERE title = 'north'"))
        .isEqualTo(2);
    assertTaken("SELECT _file, _pos, _spec_id, input_file_name(), items FROM " + table);
    assertTaken("SELECT count(*), sum(qty) FROM (" + items(table) + " WHERE id > 1000)");
    Lake.with(
        "spark.sql.iceberg.planning.preserve-data-grouping",
        "true",
        () -> {
          assertLeftAlone(
              "SELECT region, max(size(items)) FROM " + table + " GROUP BY region",
              "groups or orders");
          return null;
        });
    assertLeftAlone("SELECT _partition, _deleted, items FROM " + table, "it reads the column");
  }

  @Test
  void partitionValuesOfEveryType() {
    sql(
        """
        CREATE TABLE ice.db.typed USING iceberg PARTITIONED BY (b, i, f, d, wide, day, at, local, bytes) AS
        SELECT array(id) AS ids, id = 1 AS b, int(v) AS i, float(v) AS f, CAST(v AS decimal(5, 2)) AS d,
          CAST(v AS decimal(30, 2)) AS wide, date_from_unix_date(int(v) * -200000) AS day, timestamp_seconds(v * -2e10) AS at,
          CAST(timestamp_seconds(v) AS timestamp_ntz) AS local, binary(string(v)) AS bytes
        FROM (SELECT id, nullif(id, 0) AS v FROM range(0, 3, 1, 1))""");
    sql("ALTER TABLE ice.db.typed ALTER COLUMN i TYPE bigint");
    sql("ALTER TABLE ice.db.typed ALTER COLUMN f TYPE double");

    assertTaken("SELECT ids, b, i, f, d, wide, day, at, string(local), bytes FROM ice.db.typed");
  }

  @Test
  void importedFilesHaveNeitherIdsNorTheirPartitionColumns() {
    Path files = Lake.HOME.resolve("imported");
    SPARK
        .sql(Lake.ORDERS.formatted(0, 200))
        .write()
        .partitionBy("region")
        .parquet(files.toString());
    String table = "ice.db.imported";
    sql(
        "CREATE TABLE %s (id bigint, items array<struct<qty: int, cost: int>>, region string) USING iceberg PARTITIONED BY (region)",
        table);
    sql("CALL ice.system.add_files('%s', '`parquet`.`%s`')", table, files);
    sql("ALTER TABLE %s RENAME COLUMN items.element.qty TO amount", table);

    assertTaken("SELECT * FROM " + table);
  }

  @Test
  void aDefaultStandsInOnlyWhereItsStructIs() {
    String table =
        Lake.create("ice.db.defaults", "USING iceberg TBLPROPERTIES ('format-version' = '3')");
    Lake.iceberg(table)
        .updateSchema()
        .addColumn("state", Types.StringType.get(), Literal.of("open"))
        .addColumn("items", "unit", Types.StringType.get(), Literal.of("kg"))
        .commit();
    sql("REFRESH TABLE %s", table);
    sql("INSERT INTO %s VALUES (500, 'r0', array((1, 2, NULL), (3, 4, 'l')), NULL)", table);

    assertTaken("SELECT * FROM " + table);
    assertTaken(
        "SELECT id, state, i.qty, i.unit FROM "
            + table
            + " LATERAL VIEW OUTER explode(items) AS i");
    assertTaken(
        "SELECT id, i.qty FROM "
            + table
            + " LATERAL VIEW explode(items) AS i WHERE i.unit = 'kg' AND state = 'open'");
    assertTaken("SELECT id, items.unit FROM " + table);
  }

  @Test
  void aDeletedRowRaisesNoError() {
    String table = Lake.create("ice.db.guarded", MERGE_ON_READ);
    sql("DELETE FROM %s WHERE id = 7", table);

    assertTaken(items(table) + " WHERE 100 / (id - 7) > 2 AND i.cost / (id - 7) > 0");
  }

  @Test
  void equalityDeletesByADroppedColumnAndByANestedField() {
    assumeTrue(
        SPARK.version().compareTo("4.1") >= 0, "Iceberg's own reader fails on the dropped column");
    String table = "ice.db.keys";
    sql(
        "CREATE TABLE %s USING iceberg AS SELECT *, named_struct('k', id) AS s FROM (%s)",
        table, Lake.ORDERS.formatted(0, 100));
    EqualityDeletes.commit(table, "region", List.of("r1"));
    sql("ALTER TABLE %s DROP COLUMN region", table);
    assertThat(assertTaken("SELECT * FROM " + table).count()).isEqualTo(50);

    EqualityDeletes.commit(table, "s.k", List.of(2L));
    assertLeftAlone("SELECT * FROM " + table, "within a struct");
  }

  @Test
  void equalityDeletesHoldAfterTheirKeyIsPromoted() {
    String table = "ice.db.promoted_keys";
    sql(
        "CREATE TABLE %s USING iceberg AS SELECT int(id) AS k, array(id) AS ids FROM range(10)",
        table);
    EqualityDeletes.commit(table, "k", List.of(3, 4));
    // Iceberg caches a table's deletes for as long as a plan that has read them is reachable.
    Dataset<Row> before = SPARK.table(table);
    assertThat(Lake.rows(before)).hasSize(8);
    sql("ALTER TABLE %s ALTER COLUMN k TYPE bigint", table);

    assertThat(Lake.rows(SPARK.table(table))).hasSize(8);
    assertThat(Lake.rows(before)).hasSize(8);
  }

  @Test
  void aPartitionValueWithinAStruct() {
    String table = "ice.db.inner_partition";
    sql(
        """
        CREATE TABLE %s USING iceberg PARTITIONED BY (s.k) AS
        SELECT array(id) AS ids, IF(id = 0, NULL, named_struct('k', id %% 2, 'v', id)) AS s FROM range(4)""",
        table);

    assertTaken("SELECT * FROM " + table);
    assertLeftAlone("SELECT s.k, s IS NULL, ids FROM " + table, "only partition values");
  }

  @Test
  void aFileThatWasAddedTwice() {
    String name = Lake.create("ice.db.twice", "USING iceberg");
    Table table = Lake.iceberg(name);
    table
        .newFastAppend()
        .appendFile(table.currentSnapshot().addedDataFiles(table.io()).iterator().next())
        .commit();
    sql("REFRESH TABLE %s", name);

    assertTaken(items(name));
    assertThatThrownBy(() -> NestedParquet.open(SPARK, name))
        .hasMessageContaining("more than once");
    assertThat(Nrc.on(SPARK).input("T", name).run("count(T)").toDF().first().getLong(0))
        .isEqualTo(200);
  }

  @Test
  void theSessionsAuditBranchHoldsForAFolderToo() {
    String table =
        Lake.create("ice.db.audited", "USING iceberg TBLPROPERTIES ('write.wap.enabled' = 'true')");
    sql("ALTER TABLE %s CREATE BRANCH audit", table);
    Lake.append(table + ".branch_audit", 100, 120);

    for (String path : List.of(table, Lake.iceberg(table).location())) {
      assertThat(
              Lake.with(
                  "spark.wap.branch",
                  "audit",
                  () -> NestedParquet.open(SPARK, path).root().count()))
          .isEqualTo(120);
    }
  }

  @Test
  void aLostFileFailsTheQuery() {
    String table = Lake.create("ice.db.lost", MERGE_ON_READ);
    sql("DELETE FROM %s WHERE id = 7", table);
    Lake.append(table, 100, 200);
    Table lost = Lake.iceberg(table);
    for (String files : List.of("delete_files", "data_files")) {
      SPARK
          .table(table + "." + files)
          .select("file_path")
          .collectAsList()
          .forEach(file -> lost.io().deleteFile(file.getString(0)));
    }

    for (String condition : List.of("id < 100", "id >= 100")) {
      assertThatThrownBy(
              () ->
                  Lake.with(
                      "spark.sql.files.ignoreMissingFiles",
                      "true",
                      () -> Lake.rows(SPARK.sql(items(table) + " WHERE " + condition))))
          .hasStackTraceContaining("does not exist");
    }
  }

  @Test
  void aFileWithAKey() {
    String name = Lake.create("ice.db.keyed", "USING iceberg");
    Table table = Lake.iceberg(name);
    org.apache.iceberg.DataFile file =
        table.currentSnapshot().addedDataFiles(table.io()).iterator().next();
    table.newDelete().deleteFile(file).commit();
    table
        .newAppend()
        .appendFile(
            org.apache.iceberg.DataFiles.builder(table.spec())
                .copy(file)
                .withEncryptionKeyMetadata(ByteBuffer.allocate(4))
                .build())
        .commit();
    sql("REFRESH TABLE %s", name);

    assertLeftAlone(items(name), "encrypted");
  }

  @Test
  void aTypeThatOnlyIcebergReadsMattersWhereItIsUsed() {
    String table = Lake.create("ice.db.uuids", "USING iceberg");
    Lake.iceberg(table).updateSchema().addColumn("token", Types.UUIDType.get()).commit();
    sql("REFRESH TABLE %s", table);

    assertTaken(items(table));
    assertLeftAlone("SELECT * FROM " + table, "token has the type uuid");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ORC", "AVRO"})
  void oneFileOfAnotherFormat(String format) {
    String table = Lake.create("ice.db.with_" + format, "USING iceberg");
    sql("ALTER TABLE %s SET TBLPROPERTIES ('write.format.default' = '%s')", table, format);
    Lake.append(table, 100, 110);

    assertLeftAlone(items(table), format);
    assertThatThrownBy(() -> SPARK.read().format("nested-parquet").load(table))
        .hasMessageContaining(format);
    assertThat(Nrc.on(SPARK).input("T", table).run("count(T)").toDF().first().getLong(0))
        .isEqualTo(110);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void commandsThatChangeRows(boolean mergesOnRead) {
    String table =
        Lake.create(
            "ice.db.commands_" + mergesOnRead, mergesOnRead ? MERGE_ON_READ : "USING iceberg");
    for (String command :
        List.of(
            "UPDATE %s SET region = 'r2' WHERE id = 5",
            "MERGE INTO %s t USING (SELECT id FROM range(3)) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET region = 'r3'")) {
      assertThat(Lake.decisionsIn(() -> sql(command, table)))
          .contains("no plain query")
          .doesNotContain("Rewrote");
    }
    assertTaken(items(table));
  }
}
