package dev.nestedparquet.nrc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.JsonRows;
import dev.nestedparquet.nrc.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs each example of the language reference, and expects the block that follows it. */
class LanguageReferenceTest {
  private static final Pattern PRELUDE = Pattern.compile("(?s)```nrc-prelude\n(.*?)```");
  private static final Pattern EXAMPLE =
      Pattern.compile("(?s)```nrc\n(.*?)```\n```(json|text)\n(.*?)\n```");

  @TestFactory
  Stream<DynamicTest> examples() throws IOException {
    String page = Files.readString(Path.of("../docs/language.md")).replace("\r\n", "\n");
    String prelude = PRELUDE.matcher(page).results().findFirst().orElseThrow().group(1);
    List<MatchResult> examples = EXAMPLE.matcher(page).results().toList();
    assertThat(examples).isNotEmpty().hasSize(page.split("```nrc\n", -1).length - 1);
    return examples.stream()
        .map(
            example ->
                DynamicTest.dynamicTest(
                    example.group(1).lines().findFirst().orElseThrow(),
                    () -> check(prelude + example.group(1), example.group(2), example.group(3))));
  }

  private static void check(String program, String kind, String expected) {
    if (kind.equals("text")) {
      assertThatThrownBy(
              () -> Checker.check(new ProgramText("shops.nrc", program), Catalog.of(Map.of())))
          .hasMessage(expected);
    } else {
      Table actual = Table.interpret(program, Map.of());
      assertThat(JsonRows.read(actual.type(), expected.lines().toList()).matches(actual.rows()))
          .as("%s", actual)
          .isTrue();
    }
  }
}
