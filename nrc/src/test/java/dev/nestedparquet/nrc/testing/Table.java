package dev.nestedparquet.nrc.testing;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.eval.Interpreter;
import dev.nestedparquet.nrc.testing.eval.StandInEngine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A bag of tuples in memory, with values in the Java classes that {@link Type} lists. */
public record Table(Type.Bag type, List<Object> rows) {
  private static final double TOLERANCE = 1e-9;

  /** The types of these inputs. */
  public static Catalog catalog(Map<String, Table> inputs) {
    Map<String, Type> types = new HashMap<>();
    inputs.forEach((name, table) -> types.put(name, table.type()));
    return new Catalog(types, Map.of(), List.of(), List.of(), new StandInEngine());
  }

  /** What the interpreter gives for a program's text. */
  public static Table interpret(String program, Map<String, Table> inputs) {
    return interpret(Checker.check(ProgramText.of(program), catalog(inputs)), inputs);
  }

  /** What the interpreter gives for a checked program. */
  public static Table interpret(CoreProgram program, Map<String, Table> inputs) {
    Map<String, List<Object>> rows = new HashMap<>();
    inputs.forEach((name, table) -> rows.put(name, table.rows()));
    return new Table((Type.Bag) program.result().type(), Interpreter.run(program, rows));
  }

  /** Whether those rows equal these, but for rounding in reals and the order of unordered bags. */
  public boolean matches(List<?> actual) {
    return alike(rows, actual, type);
  }

  private static boolean alike(Object expected, Object actual, Type type) {
    if (expected == null || actual == null) {
      return expected == null && actual == null;
    } else if (expected instanceof Double want && actual instanceof Double got) {
      return want.equals(got)
          || (Double.isFinite(want)
              && Math.abs(want - got) <= TOLERANCE * Math.max(1, Math.abs(want)));
    } else if (!(expected instanceof List<?>) || !(actual instanceof List<?>)) {
      return Objects.deepEquals(expected, actual);
    }
    List<?> wanted = (List<?>) expected;
    List<?> left = new ArrayList<>((List<?>) actual);
    if (wanted.size() != left.size()) {
      return false;
    }
    for (int i = 0; i < wanted.size(); i++) {
      Type part =
          type instanceof Type.Bag bag ? bag.element() : ((Type.Tuple) type).fields().get(i).type();
      int candidates = type instanceof Type.Bag bag && !bag.ordered() ? left.size() : 1;
      int match = 0;
      while (match < candidates && !alike(wanted.get(i), left.get(match), part)) {
        match++;
      }
      if (match == candidates) {
        return false;
      }
      left.remove(match);
    }
    return true;
  }
}
