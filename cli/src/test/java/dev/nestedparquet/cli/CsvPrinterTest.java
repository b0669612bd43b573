package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CsvPrinterTest {
  @Test
  void textCannotBecomeAFormula() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Output out = new Output(bytes)) {
      RowPrinter printer = new CsvPrinter(List.of(new ResultColumn("@name", List.of())), out);
      for (Object value :
          List.of("=SUM(A1,A2)", "-1+2", "\t=1", "'=1", "'tis", "a=b", "-5", -1e-9)) {
        printer.print(Map.of("@name", value));
      }
    }
    assertThat(bytes.toString(UTF_8).lines())
        .containsExactly(
            "'@name", "\"'=SUM(A1,A2)\"", "'-1+2", "'\t=1", "''=1", "'tis", "a=b", "-5", "-1.0E-9");
  }
}
