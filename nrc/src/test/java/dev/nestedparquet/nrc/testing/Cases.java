package dev.nestedparquet.nrc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.nrc.Type;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The case files under {@code cases/}, and their inputs. A case is a line {@code === title}, a
 * program, and then {@code --- rows} with JSON lines, or {@code --- error} with pieces of a
 * message.
 */
public final class Cases {
  /**
   * The names of the inputs. Each has a {@code .ddl} and a {@code .jsonl} in {@code cases/data}.
   */
  public static final List<String> INPUTS =
      List.of(
          "A",
          "B",
          "CopyNumber",
          "Customers",
          "Edges",
          "Ledger",
          "Occurrences",
          "Parts",
          "Points",
          "Readings",
          "SOImpact",
          "Samples",
          "Users",
          "Visits");

  /** The case files. */
  public static final List<String> FILES =
      List.of("core", "select", "loops", "semantics", "counts", "functions", "lists", "names");

  /** One case. If it {@code fails}, the lines of {@code expected} are pieces of the message. */
  public record Case(String title, String program, boolean fails, List<String> expected) {
    /** The expected rows, read as the given type. */
    public Table rows(Type.Bag type) {
      return JsonRows.read(type, expected);
    }

    @Override
    public String toString() {
      return title;
    }
  }

  private Cases() {}

  /** The cases of {@code cases/NAME.cases}. */
  public static List<Case> load(String name) {
    List<Case> cases = new ArrayList<>();
    String[] texts = resource(name + ".cases").split("(?m)^=== ", -1);
    for (int i = 1; i < texts.length; i++) {
      String[] titled = texts[i].split("\n", 2);
      String[] parts = titled[1].split("\n--- (rows|error)\n", 2);
      boolean fails = titled[1].contains("\n--- error\n");
      cases.add(
          new Case(name + " " + titled[0], parts[0], fails, parts[1].strip().lines().toList()));
    }
    return cases;
  }

  public static Map<String, Table> inputs() {
    Map<String, Table> inputs = new LinkedHashMap<>();
    for (String name : INPUTS) {
      inputs.put(name, JsonRows.read(Type.bag(Ddl.parse(ddl(name))), jsonLines(name)));
    }
    return inputs;
  }

  /** An input's schema, in Spark's DDL. */
  public static String ddl(String input) {
    return resource("data/" + input + ".ddl").strip();
  }

  public static List<String> jsonLines(String input) {
    return resource("data/" + input + ".jsonl").lines().toList();
  }

  private static String resource(String path) {
    try (InputStream stream = Cases.class.getResourceAsStream("/cases/" + path)) {
      return new String(Objects.requireNonNull(stream, path).readAllBytes(), UTF_8)
          .replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
