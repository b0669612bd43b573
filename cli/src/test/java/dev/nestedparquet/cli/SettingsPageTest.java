package dev.nestedparquet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.internal.SQLConf$;
import org.apache.spark.sql.internal.StaticSQLConf;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Holds the manual's table of settings, and its lists of flags, against the code. */
class SettingsPageTest {
  private static final String OUR_NAME = "(?:spark\\.)?nested[pP]arquet\\.[\\w.]+";

  /** One name of the table. Its default is empty unless the table gives it as a literal. */
  private record Entry(String name, String kind, String byDefault) {}

  private final String page;
  private final List<Entry> entries;

  SettingsPageTest() throws IOException {
    page = Files.readString(Path.of("../docs/settings.md"));
    entries =
        page.lines()
            .filter(line -> line.startsWith("| `"))
            .flatMap(SettingsPageTest::entries)
            .toList();
  }

  private static Stream<Entry> entries(String row) {
    String[] cells = row.split("\\|", -1);
    String byDefault = String.join("", matches("^ `(.*)` $", cells[3]));
    return matches("`(.*?)`", cells[1]).stream()
        .map(name -> new Entry(name, cells[2].strip(), byDefault));
  }

  @Test
  void listsEachSettingAndPropertyThatTheSourcesName() throws IOException {
    Set<String> named = new TreeSet<>();
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      for (Path sources :
          modules.map(module -> module.resolve("src/main")).filter(Files::isDirectory).toList()) {
        try (Stream<Path> files = Files.walk(sources)) {
          for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
            named.addAll(matches("\"(" + OUR_NAME + ")\"", Files.readString(file)));
          }
        }
      }
    }

    assertThat(entries.stream().map(Entry::name).filter(name -> name.matches(OUR_NAME)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(named);
  }

  @Test
  void listsEachOption() {
    assertThat(entries.stream().filter(entry -> entry.kind().equals("Option")).map(Entry::name))
        .containsExactlyInAnyOrderElementsOf(ReadOptions.NAMES);
  }

  @Test
  void namesOnlySettingsThatSparkHas() {
    assertThat(matches("`(spark\\.sql\\.[\\w.]+)`", page))
        .isNotEmpty()
        .filteredOn(name -> !name.equals(StaticSQLConf.SPARK_SESSION_EXTENSIONS().key()))
        .allMatch(SQLConf$.MODULE$::containsConfigKey);
  }

  @Test
  void givingEachDefaultChangesNothing() throws ReflectiveOperationException {
    SQLConf conf = new SQLConf();
    defaults("Setting").forEach(conf::setConfString);
    ReadOptions none = new ReadOptions(Map.of());

    assertThat(answers(new Settings(conf, none)))
        .isEqualTo(answers(new Settings(new SQLConf(), none)));
    assertThat(answers(new ReadOptions(defaults("Option")))).isEqualTo(answers(none));
    assertThat(defaults("Argument"))
        .containsEntry("maxSteps", Long.toString(BoundProgram.DEFAULT_MAX_STEPS));
  }

  @Test
  void theManualHasEachCommandAndFlag() throws IOException {
    String manual =
        Files.readString(Path.of("../docs/cli.md"))
            + Files.readString(Path.of("../docs/programs.md"));
    Npq npq = new Npq(OutputStream.nullOutputStream(), OutputStream.nullOutputStream());

    new CommandLine(npq)
        .getSubcommands()
        .forEach(
            (name, command) -> {
              assertThat(matches("\\[`(\\w+)`]", manual)).contains(name);
              assertThat(command.getCommandSpec().options())
                  .extracting(option -> option.longestName())
                  .isSubsetOf(matches("`(--[\\w-]+)", manual));
            });
  }

  private Map<String, String> defaults(String kind) {
    Map<String, String> defaults = new HashMap<>();
    entries.stream()
        .filter(entry -> entry.kind().equals(kind) && !entry.byDefault().isEmpty())
        .forEach(entry -> defaults.put(entry.name(), entry.byDefault()));
    assertThat(defaults).isNotEmpty();
    return defaults;
  }

  /** What each method without parameters gives, so that a new setting is covered at once. */
  private static Map<String, Object> answers(Object settings) throws ReflectiveOperationException {
    Map<String, Object> answers = new HashMap<>();
    for (Method method : settings.getClass().getDeclaredMethods()) {
      if (method.getParameterCount() == 0
          && method.getReturnType() != void.class
          && !Modifier.isStatic(method.getModifiers())
          && !Set.of("conf", "hashCode", "toString").contains(method.getName())) {
        method.setAccessible(true);
        answers.put(method.getName(), method.invoke(settings));
      }
    }
    return answers;
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
