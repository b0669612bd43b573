package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.BIGINT;
import static dev.nestedparquet.datasets.Layout.DOUBLE;
import static dev.nestedparquet.datasets.Layout.INT;
import static dev.nestedparquet.datasets.RandomRows.struct;

import dev.nestedparquet.datasets.RandomRows.Row;
import java.util.List;

/**
 * Made-up particle collisions, with the columns of CMS open data that the IRIS-HEP ADL benchmark
 * reads. Particles are drawn independently, so the histograms show no physics.
 */
final class Events {
  private static final long EVENTS = 1_000_000;
  private static final int MAX_PARTICLES = 16;
  private static final double MUON_MASS = 0.1057;
  private static final double ELECTRON_MASS = 0.0005;

  private Events() {}

  static List<Table<?>> tables(double scale, long seed) {
    Layout.Struct<Row> missingEnergy =
        struct()
            .with("pt", DOUBLE, row -> 25 * row.random().nextExponential())
            .with("phi", DOUBLE, Events::angle);
    Layout.Struct<Row> jet =
        particle(15)
            .with("mass", DOUBLE, row -> 2 + 4 * row.random().nextExponential())
            .with("btag", DOUBLE, row -> row.random().nextDouble());
    Layout.Struct<Row> event =
        struct()
            .with("event", BIGINT, Row::index)
            .with("MET", missingEnergy.layout(), row -> row)
            .withList("Muon", lepton(MUON_MASS), row -> particles(row, 1.2))
            .withList("Electron", lepton(ELECTRON_MASS), row -> particles(row, 0.4))
            .withList("Jet", jet, row -> particles(row, 3));
    return List.of(RandomRows.table("events", Sequences.scaled(EVENTS, scale), seed, event));
  }

  private static Iterable<Row> particles(Row event, double mean) {
    return event.children(Math.min(MAX_PARTICLES, event.geometric(mean)));
  }

  private static Layout.Struct<Row> lepton(double mass) {
    return particle(3)
        .with("mass", DOUBLE, row -> mass)
        .with("charge", INT, row -> row.random().nextBoolean() ? 1 : -1);
  }

  private static Layout.Struct<Row> particle(double leastMomentum) {
    return struct()
        .with("pt", DOUBLE, row -> leastMomentum + 20 * row.random().nextExponential())
        .with("eta", DOUBLE, row -> row.random().nextGaussian(0, 1.5))
        .with("phi", DOUBLE, Events::angle);
  }

  private static double angle(Row row) {
    return row.random().nextDouble(-Math.PI, Math.PI);
  }
}
