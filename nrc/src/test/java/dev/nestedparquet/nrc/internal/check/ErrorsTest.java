package dev.nestedparquet.nrc.internal.check;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ErrorsTest {
  private static final Catalog CATALOG = Table.catalog(Cases.inputs());

  @ParameterizedTest
  @CsvFileSource(resources = "/errors.txt", delimiterString = "==>", quoteCharacter = '~')
  void saysWhereAndWhatWasExpected(String program, String message) {
    assertThatThrownBy(() -> Checker.check(new ProgramText("q.nrc", program), CATALOG))
        .isInstanceOf(ProgramException.class)
        .hasMessageStartingWith("q.nrc:1:" + message + "\n");
  }

  @Test
  void showsTheLineACaretAndTheCall() {
    String program = "def fans(u) :=\r\n\t{\"😀\", u.folowers};\r\nfor u in Users union fans(u)";
    assertThatThrownBy(() -> Checker.check(new ProgramText("q.nrc", program), CATALOG))
        .hasMessage(
            """
            q.nrc:2:10: unknown field 'folowers'; did you mean 'followers'?
              \t{"😀", u.folowers};
              \t        ^
            in the call of fans at q.nrc:3:22\
            """);
  }

  @Test
  void showsOnlyPartOfALongLine() {
    String program = " ".repeat(1000) + "oops" + " ".repeat(1000);
    assertThatThrownBy(() -> Checker.check(ProgramText.of(program), CATALOG))
        .hasMessageMatching("<program>:1:1001: .*\n  \\.\\.\\. {80}oops {76}\\.\\.\\.\n {85}\\^");
  }
}
