package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Report.format;

import java.util.List;
import java.util.Optional;

/**
 * A suite's times as an SVG: a panel for each query, a bar for each engine, on one linear scale.
 */
record Chart(Suite suite, Results results) {
  private static final int PANELS_ACROSS = 3;
  private static final int LABEL_WIDTH = 170;
  private static final int PANEL_WIDTH = 230;
  private static final int LONGEST_BAR = 170;
  private static final int LINE = 19;
  private static final int TOP = 58;
  private static final String OURS = "#0b6bcb";
  private static final String PEERS = "#a8b0b9";

  String svg() {
    List<Case> cases = suite.cases();
    int panelHeight = (suite.engines().size() + 2) * LINE;
    int width = LABEL_WIDTH + PANELS_ACROSS * PANEL_WIDTH;
    int height = TOP + (cases.size() + PANELS_ACROSS - 1) / PANELS_ACROSS * panelHeight - LINE;
    StringBuilder svg = new StringBuilder();
    svg.append(
        format(
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %1$d %2$d" \
            font-family="sans-serif" font-size="12" fill="#1f2328">
            <rect width="%1$d" height="%2$d" fill="#ffffff"/>
            """,
            width, height));
    svg.append(text(12, 26, " font-size=\"15\"", suite.title() + ": median ms, less is better"));
    for (int index = 0; index < cases.size(); index++) {
      int left = LABEL_WIDTH + index % PANELS_ACROSS * PANEL_WIDTH;
      drawPanel(cases.get(index), left, TOP + index / PANELS_ACROSS * panelHeight, svg);
    }
    return svg.append("</svg>\n").toString();
  }

  private void drawPanel(Case row, int left, int top, StringBuilder svg) {
    svg.append(text(left, top, " font-weight=\"bold\"", row.name()));
    double pixelsPerMilli = LONGEST_BAR / longest();
    int baseline = top;
    for (Engine engine : suite.engines()) {
      baseline += LINE;
      if (left == LABEL_WIDTH) {
        svg.append(text(left - 10, baseline, " text-anchor=\"end\"", engine.title()));
      }
      Cell cell = Cell.of(row, engine);
      Optional<Double> millis = results.measurement(cell).map(Measurement::median);
      if (millis.isPresent()) {
        double length = millis.get() * pixelsPerMilli;
        svg.append(
            format(
                "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"14\" fill=\"%s\"/>\n",
                left, baseline - 11, length, engine.isOurs() ? OURS : PEERS));
        svg.append(text(left + (int) length + 6, baseline, "", Report.millis(millis.get())));
      } else if (results.failure(cell).isPresent()) {
        svg.append(text(left, baseline, "", "failed"));
      }
    }
  }

  private double longest() {
    return suite.engines().stream()
        .flatMap(engine -> Cell.of(suite.cases(), engine).stream())
        .flatMap(cell -> results.measurement(cell).stream())
        .mapToDouble(Measurement::median)
        .max()
        .orElse(1);
  }

  private static String text(int x, int y, String attributes, String content) {
    String escaped = content.replace("&", "&amp;").replace("<", "&lt;");
    return format("<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, y, attributes, escaped);
  }
}
