package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.DOUBLE;
import static dev.nestedparquet.datasets.Layout.INT;
import static dev.nestedparquet.datasets.Layout.STRING;
import static dev.nestedparquet.datasets.RandomRows.struct;

import dev.nestedparquet.datasets.RandomRows.Row;
import java.util.List;

/**
 * Synthetic inputs in the shapes of the shredding paper's biomedical benchmark. Samples and genes
 * each grow with the square root of the scale, so the tables over both grow with the scale.
 */
final class Biomedical {
  private static final int ALIQUOTS_PER_SAMPLE = 2;
  private static final int CONSEQUENCES = 30;
  private static final List<String> IMPACTS =
      List.of("MODIFIER", "LOW", "MODERATE", "HIGH", "NONE");

  private final long samples;
  private final long genes;
  private final long seed;

  private Biomedical(double scale, long seed) {
    this.samples = Sequences.scaled(200, Math.sqrt(scale));
    this.genes = Sequences.scaled(2000, Math.sqrt(scale));
    this.seed = seed;
  }

  static List<Table<?>> tables(double scale, long seed) {
    Biomedical data = new Biomedical(scale, seed);
    return List.of(
        data.occurrences(),
        data.samples(),
        data.perAliquotAndGene("copy-number", "cnum", INT, row -> row.geometric(2)),
        data.perAliquotAndGene(
            "gene-expression", "fpkm", DOUBLE, row -> 10 * row.random().nextExponential()),
        data.network(),
        data.biomart(),
        data.impacts());
  }

  private Table<Row> samples() {
    return RandomRows.table(
        "samples",
        samples * ALIQUOTS_PER_SAMPLE,
        seed,
        struct()
            .with("sample", STRING, row -> "sample" + row.index() / ALIQUOTS_PER_SAMPLE)
            .with("aliquot", STRING, row -> "aliquot" + row.index()));
  }

  private Table<Row> occurrences() {
    Layout.Struct<Row> consequence =
        struct().with("conseq", STRING, row -> "conseq" + row.skewed(CONSEQUENCES));
    Layout.Struct<Row> candidate =
        struct()
            .with("gene", STRING, row -> "gene" + row.skewed(genes))
            .with("impact", STRING, row -> IMPACTS.get((int) row.skewed(IMPACTS.size())))
            .with("sift", DOUBLE, row -> row.random().nextDouble())
            .with("poly", DOUBLE, row -> row.random().nextDouble())
            .withList("consequences", consequence, row -> row.children(row.geometric(2)));
    return RandomRows.table(
        "occurrences",
        samples * (genes / 4),
        seed,
        struct()
            .with("sample", STRING, row -> "sample" + row.skewed(samples))
            .with("contig", STRING, row -> "chr" + row.random().nextInt(1, 23))
            .with("start", INT, row -> Math.toIntExact(10 * row.index()))
            .with("end", INT, row -> Math.toIntExact(10 * row.index() + row.geometric(1)))
            .with("reference", STRING, Biomedical::base)
            .with("alternate", STRING, Biomedical::base)
            .with("mutationId", STRING, row -> "mutation" + row.index())
            .withList("candidates", candidate, row -> row.children(row.geometric(5))));
  }

  private static String base(Row row) {
    return String.valueOf("ACGT".charAt(row.random().nextInt(4)));
  }

  private <V> Table<Row> perAliquotAndGene(
      String table, String column, Layout<V> layout, Layout.Getter<Row, V> value) {
    return RandomRows.table(
        table,
        samples * ALIQUOTS_PER_SAMPLE * genes,
        seed,
        struct()
            .with("aliquot", STRING, row -> "aliquot" + row.index() / genes)
            .with("gene", STRING, row -> "gene" + row.index() % genes)
            .with(column, layout, value));
  }

  private Table<Row> network() {
    Layout.Struct<Row> edge =
        struct()
            .with("edgeProtein", STRING, row -> "protein" + row.random().nextLong(genes))
            .with("distance", INT, row -> row.random().nextInt(150, 1000));
    return RandomRows.table(
        "network",
        genes,
        seed,
        struct()
            .with("nodeProtein", STRING, row -> "protein" + row.index())
            .withList("edges", edge, row -> row.children(row.geometric(20))));
  }

  private Table<Row> biomart() {
    return RandomRows.table(
        "biomart",
        genes,
        seed,
        struct()
            .with("gene", STRING, row -> "gene" + row.index())
            .with("protein", STRING, row -> "protein" + (genes - 1 - row.index())));
  }

  private Table<Row> impacts() {
    return RandomRows.table(
        "so-impact",
        CONSEQUENCES,
        seed,
        struct()
            .with("conseq", STRING, row -> "conseq" + row.index())
            .with("value", DOUBLE, row -> row.random().nextDouble()));
  }
}
