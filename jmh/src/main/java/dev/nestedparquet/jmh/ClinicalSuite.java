package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.ProgramForms.BY_HAND;
import static dev.nestedparquet.jmh.ProgramForms.SHREDDED;
import static dev.nestedparquet.jmh.ProgramForms.STANDARD;

import dev.nestedparquet.datasets.Example;
import java.util.List;

/**
 * The clinical queries of "Scalable Querying of Nested Data", as programs and in Spark SQL. The SQL
 * shuffles once, by sample. It relies on every consequence having one score, which it looks up in a
 * map, and on every gene having one copy number in each aliquot.
 */
final class ClinicalSuite {
  private static final String MUTATION = "mutationId, contig, start, end, reference, alternate";

  private static final String SCORED =
      """
      (SELECT *, (SELECT map_from_entries(collect_list(struct(conseq, value))) FROM SOImpact) AS scores
       FROM Occurrences)
      """;

  private static final String CONSEQUENCES =
      "transform(t.consequences, c -> struct(c.conseq, scores[c.conseq] AS score)) AS consequences";

  /** Builds each sample's list once, for all of its aliquots. */
  private static final String GROUP =
      """
      WITH lists AS (
        SELECT sample, collect_list(struct($mutation, transform(candidates,
          t -> struct(t.gene, t.impact, t.sift, t.poly, $consequences)) AS candidates)) AS list
        FROM (FROM $scored DISTRIBUTE BY sample) GROUP BY sample)
      SELECT /*+ SHUFFLE_HASH(Samples) */ sample, aliquot, coalesce(list, array()) AS mutations
      FROM Samples LEFT JOIN lists USING (sample)
      """;

  /** Takes the rows of the genes, the condition for keeping one, and its fields. */
  private static final String WITH_COPY_NUMBERS =
      """
      WITH owned AS (SELECT /*+ SHUFFLE_HASH(Samples) */ * FROM Samples LEFT JOIN $scored USING (sample)),
           flat AS (SELECT * EXCEPT (candidates), explode_outer(candidates) AS t FROM owned),
           joined AS (SELECT /*+ BROADCAST(n) */ flat.*, cnum
                      FROM flat LEFT JOIN CopyNumber n ON n.aliquot = flat.aliquot AND n.gene = t.gene),
           lists AS (SELECT sample, aliquot, $mutation,
                       collect_list(IF(%2$s IS NULL, NULL, struct(%3$s))) AS candidates
                     FROM %1$s GROUP BY ALL)
      SELECT sample, aliquot,
        collect_list(IF(mutationId IS NULL, NULL, struct($mutation, candidates))) AS mutations
      FROM lists GROUP BY sample, aliquot
      """;

  private static final String GENE_SCORES =
      """
      (SELECT sample, aliquot, $mutation, t.gene AS gene, sum(IF(size(t.consequences) > 0,
         cnum * aggregate(t.consequences, 0D, (total, c) -> total + scores[c.conseq]), NULL)) AS score
       FROM joined GROUP BY ALL)
      """;

  private ClinicalSuite() {}

  static Suite clinical(Data data) {
    String candidate = "t.gene, t.impact, t.sift, t.poly, cnum, $consequences";
    return new Suite(
        "clinical",
        "The clinical queries beside Spark SQL",
        List.of(BY_HAND, STANDARD, SHREDDED),
        List.of(
            query(data, "C1", "1-group", GROUP),
            query(data, "C2", "2-join", WITH_COPY_NUMBERS.formatted("joined", "cnum", candidate)),
            query(
                data,
                "C3",
                "3-aggregate",
                WITH_COPY_NUMBERS.formatted(GENE_SCORES, "score", "gene, score"))),
        List.of());
  }

  private static Case query(Data data, String name, String file, String template) {
    ProgramForms program = ProgramForms.of(Example.named("clinical/" + file), data);
    String sql =
        template
            .replace("$mutation", MUTATION)
            .replace("$scored", SCORED)
            .replace("$consequences", CONSEQUENCES);
    Form byHand =
        program.byHand(
            spark -> {
              for (String input : program.inputs().keySet()) {
                spark.read().parquet(program.path(input)).createOrReplaceTempView(input);
              }
              return spark.sql(sql);
            });
    return program.named(name).with(BY_HAND, byHand);
  }
}
