package dev.nestedparquet.datasets;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The data sets. Each is a few Parquet files whose rows depend only on the scale and the seed. */
public enum Generator {
  USERS("The README's sample: five users with posts and comments", (scale, seed) -> Users.tables()),
  TPCH_ORDERS("TPC-H as orders > lineitems", (scale, seed) -> Tpch.orders(scale)),
  TPCH_CUSTOMERS("TPC-H as customers > orders > lineitems", (scale, seed) -> Tpch.customers(scale)),
  TPCH_NATIONS(
      "TPC-H as 25 records: nations > ... > lineitems", (scale, seed) -> Tpch.nations(scale)),
  TPCH_REGIONS(
      "TPC-H as five records: regions > nations > ... > lineitems",
      (scale, seed) -> Tpch.regions(scale)),
  TPCH_FLAT("The eight flat TPC-H tables", (scale, seed) -> Tpch.flat(scale)),
  DEPTH("10 million integers, nested 0 to 6 lists deep", Depth::tables),
  TWEETS("500,000 tweet-like records with a wide, sparse schema", Tweets::tables),
  BIOMEDICAL("Synthetic mutations and gene data of 200 samples", Biomedical::tables),
  ANALYTICS("Graphs, points, page visits and ratings", Analytics::tables),
  EVENTS("A million made-up particle collisions", Events::tables);

  /** The seed of the benchmarks' files. */
  public static final long DEFAULT_SEED = 1;

  private static final double MIN_SCALE = 0.0001;
  private static final double MAX_SCALE = 1000;

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // A function without state.
  private final Tables tables;

  Generator(String description, Tables tables) {
    this.description = description;
    this.tables = tables;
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
    return tables.at(1, DEFAULT_SEED).stream()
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
    if (!(scale >= MIN_SCALE && scale <= MAX_SCALE)) {
      throw new IllegalArgumentException(
          "The scale must be from %.4f to %.0f, but is %s.".formatted(MIN_SCALE, MAX_SCALE, scale));
    }
    TableFiles.write(tables.at(scale, seed), folder, ifExists);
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
}
