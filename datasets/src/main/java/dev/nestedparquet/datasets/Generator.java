package dev.nestedparquet.datasets;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/** The data sets. Each is a few Parquet files that the scale, the skew and the seed determine. */
public enum Generator {
  USERS("The README's sample: five users with posts and comments", (scale, seed) -> Users.tables()),
  TPCH_ORDERS("TPC-H as orders > lineitems", tpch(Tpch::orders)),
  TPCH_CUSTOMERS("TPC-H as customers > orders > lineitems", tpch(Tpch::customers)),
  TPCH_NATIONS("TPC-H as 25 records: nations > ... > lineitems", tpch(Tpch::nations)),
  TPCH_REGIONS("TPC-H as five records: regions > nations > ... > lineitems", tpch(Tpch::regions)),
  TPCH_FLAT("The eight flat TPC-H tables", tpch(Tpch::flat)),
  DEPTH("10 million integers, nested 0 to 6 lists deep", Depth::tables),
  TWEETS("500,000 tweet-like records with a wide, sparse schema", Tweets::tables),
  BIOMEDICAL("Synthetic mutations and gene data of 200 samples", Biomedical::tables),
  ANALYTICS("Graphs, points, page visits and ratings", Analytics::tables),
  VISIT_LOG("8 million page visits on 256 days", Analytics::visitLog),
  EVENTS("A million made-up particle collisions", Events::tables),
  XMARK("A made-up auction site in the shape of XMark, as one record", Xmark::tables),
  DBLP("A million made-up publications in the shape of DBLP", Dblp::tables);

  /** The seed of the benchmarks' files. */
  public static final long DEFAULT_SEED = 1;

  private static final double MIN_SCALE = 0.0001;
  private static final double MAX_SCALE = 1000;
  private static final double MAX_ZIPF = 4;

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // A function without state.
  private final SkewedTables tables;

  Generator(String description, SkewedTables tables) {
    this.description = description;
    this.tables = tables;
  }

  Generator(String description, Tables tables) {
    this(
        description,
        (scale, zipf, seed) -> {
          if (zipf != 0) {
            throw new IllegalArgumentException(
                "Only the TPC-H data sets and visit-log take a Zipf factor.");
          }
          return tables.at(scale, seed);
        });
  }

  private static SkewedTables tpch(Function<TpchRows, List<Table<?>>> tables) {
    return (scale, zipf, seed) -> tables.apply(new TpchRows(scale, zipf));
  }

  /** What to do about a file that is already there. */
  public enum IfExists {
    FAIL,
    REPLACE
  }

  /** What the data set holds at scale 1. */
  public String description() {
    return description;
  }

  /** The files that {@link #write} puts into this folder. */
  public List<Path> files(Path folder) {
    return tables.at(1, 0, DEFAULT_SEED).stream()
        .map(table -> folder.resolve(table.fileName()))
        .toList();
  }

  /**
   * Writes the data set into a folder, which is made if need be. No file appears under its name
   * until all are whole.
   *
   * @param seed has no effect on TPC-H, whose rows the standard fixes, nor on the sample
   * @throws FileAlreadyExistsException if one of the files exists and may not be replaced
   * @throws IllegalArgumentException if the scale is out of range
   */
  public void write(Path folder, double scale, long seed, IfExists ifExists) throws IOException {
    write(folder, scale, 0, seed, ifExists);
  }

  /**
   * As {@link #write(Path, double, long, IfExists)}, with as many rows but skewed keys: the r-th
   * most frequent key is r to the power of {@code zipf} times rarer than the first. In TPC-H these
   * are the customers of orders and the parts of lineitems, and in {@link #VISIT_LOG} the days.
   *
   * @param zipf from 0, for no skew, to 4
   * @throws IllegalArgumentException if it is out of range, or this data set has no such keys
   */
  public void write(Path folder, double scale, double zipf, long seed, IfExists ifExists)
      throws IOException {
    write(folder, scale, zipf, seed, ifExists, file -> {});
  }

  /**
   * As {@link #write(Path, double, double, long, IfExists)}, for a caller that shows progress.
   *
   * @param onRecord gets the name of the file for each record that goes into it
   */
  public void write(
      Path folder,
      double scale,
      double zipf,
      long seed,
      IfExists ifExists,
      Consumer<String> onRecord)
      throws IOException {
    if (!(zipf >= 0 && zipf <= MAX_ZIPF)) {
      throw new IllegalArgumentException(
          "The Zipf factor must be from 0 to %.0f, but is %s.".formatted(MAX_ZIPF, zipf));
    }
    if (!(scale >= MIN_SCALE && scale <= MAX_SCALE)) {
      throw new IllegalArgumentException(
          "The scale must be from %.4f to %.0f, but is %s.".formatted(MIN_SCALE, MAX_SCALE, scale));
    }
    List<Table<?>> observed =
        tables.at(scale, zipf, seed).stream()
            .<Table<?>>map(table -> table.observedBy(onRecord))
            .toList();
    TableFiles.write(observed, folder, ifExists);
  }

  /** The name on the command line, such as {@code tpch-flat}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Lists a data set's tables, without making any rows yet. */
  private interface Tables {
    List<Table<?>> at(double scale, long seed);
  }

  /** The same for a data set that takes a Zipf factor. */
  private interface SkewedTables {
    List<Table<?>> at(double scale, double zipf, long seed);
  }
}
