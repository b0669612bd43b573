package dev.nestedparquet.spark.differential;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** The columns and the variables of lambdas that an expression may use, the innermost last. */
record Scope(List<Term> terms) {
  static Scope of(StructType columns) {
    return new Scope(
        Stream.of(columns.fields())
            .map(field -> new Term(field.name(), field.dataType()))
            .toList());
  }

  Scope with(Term... variables) {
    return new Scope(Stream.concat(terms.stream(), Stream.of(variables)).toList());
  }

  /** A term or a field of one. The last terms are preferred, as they lie deepest. */
  Optional<Term> draw(Draws draws, Predicate<DataType> wanted) {
    int first = draws.oneIn(3) ? 0 : Math.max(0, terms.size() - 1 - draws.below(2));
    List<Term> last = find(terms.subList(first, terms.size()), wanted);
    List<Term> found = last.isEmpty() ? find(terms, wanted) : last;
    return found.isEmpty() ? Optional.empty() : Optional.of(draws.pick(found));
  }

  private static List<Term> find(List<Term> terms, Predicate<DataType> wanted) {
    return terms.stream().flatMap(Term::parts).filter(part -> wanted.test(part.type())).toList();
  }
}
