package dev.nestedparquet.nrc.testing.eval;

import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static java.time.temporal.TemporalAdjusters.lastDayOfMonth;

import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import dev.nestedparquet.nrc.internal.core.Expr;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.apache.commons.text.WordUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** A few of Spark's functions, written again so that the interpreter can run programs with them. */
public final class StandInEngine implements EngineFunctions {
  /** A function that gives null for a null argument. */
  record StandIn(String name, Type result, ScalarFunction.Body body) implements Resolved {}

  private static final List<StandIn> FUNCTIONS =
      List.of(
          new StandIn("initcap", STRING, a -> WordUtils.capitalizeFully((String) a.get(0), ' ')),
          new StandIn(
              "levenshtein",
              INT,
              a ->
                  (long)
                      LevenshteinDistance.getDefaultInstance()
                          .apply((String) a.get(0), (String) a.get(1))),
          new StandIn("size", INT, a -> (long) ((List<?>) a.get(0)).size()),
          new StandIn("last_day", DATE, a -> ((LocalDate) a.get(0)).with(lastDayOfMonth())));

  private static final ScalarFunction.Body DISTINCT =
      a -> ((List<?>) a.get(0)).stream().distinct().toList();

  @Override
  public Optional<Resolved> resolve(String name, List<Expr> arguments) {
    if (name.equals("array_distinct") && arguments.size() == 1) {
      return Optional.of(new StandIn(name, arguments.get(0).type(), DISTINCT));
    }
    return FUNCTIONS.stream().filter(f -> f.name().equals(name)).<Resolved>map(f -> f).findFirst();
  }

  @Override
  public List<String> names() {
    return FUNCTIONS.stream().map(StandIn::name).toList();
  }
}
