package dev.nestedparquet.nrc.internal.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.ProgramException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramTextTest {
  private static final String TEXT = "-- größe\n{\"😀\"}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatEditorsWrite(String charset) throws IOException {
    for (String mark : new String[] {"", "\uFEFF"}) {
      for (String lineEnd : new String[] {"\n", "\r\n", "\r"}) {
        Path file = write((mark + TEXT.replace("\n", lineEnd)).getBytes(Charset.forName(charset)));
        assertThat(ProgramText.read(file).text()).isEqualTo(TEXT);
      }
    }
  }

  @Test
  void refusesOtherEncodingsAtTheFirstBadByte() throws IOException {
    Path latin = write("1 +\n\"größe\"".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> ProgramText.read(latin))
        .isInstanceOf(ProgramException.class)
        .hasMessage(latin + ":2:4: this is not valid UTF-8 text; save the program as UTF-8");
    Path wide = write(TEXT.getBytes(Charset.forName("UTF-32LE")));
    assertThatThrownBy(() -> ProgramText.read(wide))
        .hasMessageContaining("save the program as UTF-8");
  }

  @Test
  void refusesWhatIsNoProgramFile() throws IOException {
    assertThatThrownBy(() -> ProgramText.read(folder.resolve("gone.nrc")))
        .hasMessageEndingWith("gone.nrc: no such program file");
    assertThatThrownBy(() -> ProgramText.read(folder)).isInstanceOf(ProgramException.class);
    Path large = write(" ".repeat(ProgramText.MAX_LENGTH + 1).getBytes(ISO_8859_1));
    assertThatThrownBy(() -> ProgramText.read(large))
        .hasMessageContaining("limit of 1000000 characters");
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("q.nrc"), bytes);
  }
}
