package dev.nestedparquet.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FieldPathTest {
  @Test
  void readsQuotedNamesAndPassesOverSpace() {
    assertThat(FieldPath.parseAll(" a . `b.c` ,`x,``y` , größe.two words "))
        .containsExactly(
            FieldPath.of("a", "b.c"), FieldPath.of("x,`y"), FieldPath.of("größe", "two words"));
    assertThat(FieldPath.parse(" ")).isEqualTo(FieldPath.ROOT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "a.b", "a,b", "`", "``", " padded ", "", "雪"})
  void readsWhatItPrints(String name) {
    FieldPath path = FieldPath.of(name, name);
    assertThat(FieldPath.parse(path.toString())).isEqualTo(path);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.", ".a", "a..b", "a,", "`a", "`a`b", "a`b`", "a,b"})
  void refusesBadTextAndShowsIt(String text) {
    assertThatThrownBy(() -> FieldPath.parse(text))
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContaining("'" + text + "'");
  }
}
