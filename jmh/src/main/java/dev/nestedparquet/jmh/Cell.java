package dev.nestedparquet.jmh;

import java.util.List;

/** A place in the results: a case's name and an engine's id. */
record Cell(String row, String engine) {
  static Cell of(Case row, Engine engine) {
    return new Cell(row.name(), engine.id());
  }

  static List<Cell> of(List<Case> rows, Engine engine) {
    return rows.stream().map(row -> of(row, engine)).toList();
  }
}
