package dev.nestedparquet.cli;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.schema.FieldPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An aligned table, which ends with its row count. It is printed a page of rows at a time; a column
 * widens when a later page needs it to, and no value is ever cut.
 */
final class TablePrinter implements RowPrinter {
  private static final int PAGE_ROWS = 1000;

  /** A page of long values ends early, to fit a small heap. */
  private static final int PAGE_CHARACTERS = 16 << 20;

  private static final String GAP = "  ";

  private final Map<String, FieldPath> leaves;
  private final Output out;
  private final int[] widths;
  private final boolean[] numeric;
  private final List<List<Cell>> page = new ArrayList<>();
  private boolean headerPrinted;
  private long rowCount;
  private long pageCharacters;

  TablePrinter(List<ResultColumn> columns, Output out) {
    this.leaves = ResultColumn.leaves(columns);
    this.out = out;
    this.widths = new int[leaves.size()];
    this.numeric = new boolean[leaves.size()];
  }

  @Override
  public void print(Map<String, ?> row) {
    List<Cell> cells = new ArrayList<>();
    for (FieldPath path : leaves.values()) {
      Object value = ResultColumn.valueAt(path, row);
      numeric[cells.size()] |= value instanceof Number;
      Cell cell = Cell.of(value);
      cell.lines.forEach(line -> pageCharacters += line.length());
      cells.add(cell);
    }
    page.add(cells);
    if (++rowCount % PAGE_ROWS == 0 || pageCharacters > PAGE_CHARACTERS) {
      printPage();
    }
  }

  @Override
  public void finish() {
    printPage();
    out.line(rowCount == 1 ? "(1 row)" : "(" + rowCount + " rows)");
  }

  private void printPage() {
    page.forEach(this::widenFor);
    if (!headerPrinted && !leaves.isEmpty()) {
      List<Cell> header = leaves.keySet().stream().map(Cell::of).toList();
      widenFor(header);
      printCells(header);
      out.line(Arrays.stream(widths).mapToObj("-"::repeat).collect(joining(GAP)));
      headerPrinted = true;
    }
    page.forEach(this::printCells);
    page.clear();
    pageCharacters = 0;
  }

  private void widenFor(List<Cell> cells) {
    for (int column = 0; column < widths.length; column++) {
      for (String line : cells.get(column).lines) {
        widths[column] = Math.max(widths[column], TerminalText.width(line));
      }
    }
  }

  private void printCells(List<Cell> cells) {
    int height = cells.stream().mapToInt(cell -> cell.lines.size()).max().orElse(0);
    for (int index = 0; index < height; index++) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        List<String> lines = cells.get(column).lines;
        String text = index < lines.size() ? lines.get(index) : "";
        String padding = " ".repeat(widths[column] - TerminalText.width(text));
        line.append(numeric[column] ? padding + text : text + padding).append(GAP);
      }
      out.line(line.toString().stripTrailing());
    }
  }

  private record Cell(List<String> lines) {
    static Cell of(@Nullable Object value) {
      String text = value == null ? "NULL" : Values.text(value);
      return new Cell(Arrays.stream(text.split("\n", -1)).map(TerminalText::escape).toList());
    }
  }
}
