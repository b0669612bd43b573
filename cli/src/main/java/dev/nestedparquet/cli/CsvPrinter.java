package dev.nestedparquet.cli;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.schema.FieldPath;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** CSV with a header, quoted as in RFC 4180. Null is nothing, and the empty string is "". */
final class CsvPrinter implements RowPrinter {
  private final Map<String, FieldPath> leaves;
  private final Output out;

  CsvPrinter(List<Column> columns, Output out) {
    this.leaves = Column.leaves(columns);
    this.out = out;
    if (!leaves.isEmpty()) {
      out.line(leaves.keySet().stream().map(CsvPrinter::quote).collect(joining(",")));
    }
  }

  @Override
  public void print(Map<String, ?> row) {
    StringJoiner line = new StringJoiner(",");
    for (FieldPath path : leaves.values()) {
      Object value = Column.valueAt(path, row);
      line.add(value == null ? "" : quote(Values.text(value)));
    }
    out.line(line.toString());
  }

  private static String quote(String text) {
    boolean plain =
        !text.isEmpty()
            && text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
