package dev.nestedparquet.cli;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.schema.FieldPath;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** CSV with a header, quoted as in RFC 4180. Null is nothing, and the empty string is "". */
final class CsvPrinter implements RowPrinter {
  /** It includes text that only looks defused, so that defusing can be undone. */
  private static final Pattern FORMULA_START = Pattern.compile("'*[=+\\-@\\t\\r\\n]");

  private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-]\\d+(\\.\\d+)?");

  private final Map<String, FieldPath> leaves;
  private final Output out;

  CsvPrinter(List<ResultColumn> columns, Output out) {
    this.leaves = ResultColumn.leaves(columns);
    this.out = out;
    if (!leaves.isEmpty()) {
      out.line(leaves.keySet().stream().map(CsvPrinter::cell).collect(joining(",")));
    }
  }

  @Override
  public void print(Map<String, ?> row) {
    StringJoiner line = new StringJoiner(",");
    for (FieldPath path : leaves.values()) {
      Object value = ResultColumn.valueAt(path, row);
      line.add(value == null ? "" : cell(value));
    }
    out.line(line.toString());
  }

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. */
  private static String cell(Object value) {
    String text = Values.text(value);
    boolean formula =
        !(value instanceof Number)
            && FORMULA_START.matcher(text).lookingAt()
            && !SIGNED_NUMBER.matcher(text).matches();
    return quote(formula ? "'" + text : text);
  }

  private static String quote(String text) {
    boolean plain =
        !text.isEmpty()
            && text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
