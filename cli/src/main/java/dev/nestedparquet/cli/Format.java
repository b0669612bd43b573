package dev.nestedparquet.cli;

import java.util.List;
import java.util.Locale;

/** The ways to print a result. */
enum Format {
  TABLE,
  JSON,
  CSV;

  RowPrinter printer(List<ResultColumn> columns, Output out) {
    return switch (this) {
      case TABLE -> new TablePrinter(columns, out);
      case JSON -> row -> out.line(Values.json(row));
      case CSV -> new CsvPrinter(columns, out);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
