package dev.nestedparquet.bridge;

/** How a program is compiled. Both give the same rows. */
public enum Strategy {
  /** Reads each list of a Parquet input as a flat relation, and nests only the final result. */
  SHREDDED,
  /** Reads Spark's own nested columns, unnests them, and nests each assignment's result again. */
  STANDARD
}
