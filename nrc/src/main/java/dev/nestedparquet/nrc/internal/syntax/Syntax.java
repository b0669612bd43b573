package dev.nestedparquet.nrc.internal.syntax;

import dev.nestedparquet.nrc.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written, before names and types are resolved. */
public sealed interface Syntax {
  /** Where an error about this expression points. */
  Position at();

  record Literal(Position at, @Nullable Object value, Type type) implements Syntax {}

  /** A variable; also the name of a field, function or parameter. */
  record Name(Position at, String text) implements Syntax {}

  record Field(Syntax tuple, Name name) implements Syntax {
    @Override
    public Position at() {
      return name.at();
    }
  }

  record Call(Name function, List<Syntax> arguments) implements Syntax {
    @Override
    public Position at() {
      return function.at();
    }
  }

  /** {@code spark.name(...)}: a call of a function that the engine has. */
  record EngineCall(Call call) implements Syntax {
    @Override
    public Position at() {
      return call.at();
    }
  }

  /** {@code list[index]}. */
  record Index(Position at, Syntax list, Syntax index) implements Syntax {}

  record Unary(Position at, String operator, Syntax operand) implements Syntax {}

  record Binary(Position at, String operator, Syntax left, Syntax right) implements Syntax {}

  /** A tuple. A positional one has been given the names {@code _1}, {@code _2}, and so on. */
  record Tuple(Position at, List<Name> names, List<Syntax> values) implements Syntax {}

  record Bag(Position at, List<Syntax> elements, boolean ordered) implements Syntax {}

  /** A {@code for} or a {@code let}. */
  record Binding(Position at, Qualifier qualifier, Syntax body) implements Syntax {}

  record If(Position at, Syntax condition, Syntax then, @Nullable Syntax otherwise)
      implements Syntax {}

  /** {@code all} if it is universal, and otherwise {@code some}. */
  record Quantifier(Position at, boolean universal, List<Qualifier> qualifiers, Syntax test)
      implements Syntax {}

  record Repeat(
      Position at,
      Pattern state,
      Syntax start,
      Syntax step,
      @Nullable Syntax condition,
      @Nullable Syntax limit)
      implements Syntax {}

  record SumBy(Position at, List<Name> keys, List<Name> values, Syntax bag) implements Syntax {}

  record GroupBy(Position at, List<Name> keys, Syntax bag) implements Syntax {}

  /**
   * A select query.
   *
   * @param sources one, or the two grouped sides of a co-group
   */
  record Select(
      Position at,
      boolean distinct,
      Syntax head,
      List<From> sources,
      @Nullable Syntax having,
      List<SortKey> order,
      @Nullable Syntax limit)
      implements Syntax {}

  record From(List<Qualifier> qualifiers, @Nullable Syntax where, @Nullable Grouping grouping) {}

  /** {@code group by pattern := key}. Where the key was left out, it spells the pattern. */
  record Grouping(Pattern pattern, Syntax key) {}

  record SortKey(Syntax key, boolean descending) {}

  /** {@code pattern at position in value} if it generates, and else {@code pattern := value}. */
  record Qualifier(Pattern pattern, @Nullable Name position, boolean generates, Syntax value) {}

  /** A name, a tuple of two or more parts, or with neither the wildcard {@code _}. */
  record Pattern(Position at, @Nullable String name, List<Pattern> parts) {}

  /** An assignment, or with parameters a {@code def}. */
  record Statement(Name name, @Nullable List<Name> parameters, Syntax body) {}

  /** A whole program. Without a last query, the result names the last assignment. */
  record Script(List<Statement> statements, Syntax result) {}
}
