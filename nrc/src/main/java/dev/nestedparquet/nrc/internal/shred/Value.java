package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A value of the language for each row of a plan, as terms over that plan's columns. */
sealed interface Value {
  Type type();

  /** The value with each term of its row rewritten, and then each source of a bag. */
  Value rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources);

  default Value map(UnaryOperator<RowTerm> terms) {
    return rewrite(terms, UnaryOperator.identity());
  }

  default Value rename(Map<Column, ? extends RowTerm> columns) {
    return map(term -> RowTerms.substitute(term, columns));
  }

  /** The columns of its row that the value depends on. */
  default Set<Column> columns() {
    Set<Column> columns = new LinkedHashSet<>();
    map(
        term -> {
          columns.addAll(RowTerms.columns(term));
          return term;
        });
    return columns;
  }

  /** The sources of the value's bags, and of the bags that those capture. */
  default List<BagSource> sources() {
    List<BagSource> sources = new ArrayList<>();
    rewrite(
        UnaryOperator.identity(),
        source -> {
          sources.add(source);
          return source;
        });
    return sources;
  }

  /** A scalar. */
  record Scalar(RowTerm term) implements Value {
    @Override
    public Type type() {
      return term.type();
    }

    @Override
    public Value rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      return new Scalar(terms.apply(term));
    }
  }

  /** A tuple. Where {@code present} is false it is null, and its fields are null or empty. */
  record Tuple(Type.Tuple type, RowTerm present, List<Value> fields) implements Value {
    @Override
    public Value rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      return new Tuple(
          type,
          terms.apply(present),
          fields.stream().map(field -> field.rewrite(terms, sources)).toList());
    }

    Tuple mapFields(UnaryOperator<Value> rewrite) {
      return new Tuple(type, present, fields.stream().map(rewrite).toList());
    }
  }

  /** The union of the parts whose guards are true. An ordered bag has at most one such part. */
  record Bag(Type.Bag type, List<Part> parts) implements Value {
    static Bag of(Type type, BagSource source) {
      return new Bag((Type.Bag) type, List.of(new Part(RowTerms.TRUE, source)));
    }

    @Override
    public Bag rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      List<Part> rewritten = new ArrayList<>();
      for (Part part : parts) {
        RowTerm guard = terms.apply(part.guard());
        rewritten.add(new Part(guard, sources.apply(part.source().rewrite(terms, sources))));
      }
      return new Bag(type, rewritten);
    }
  }

  /** Some elements of a bag, which it has only in the rows where the guard is true. */
  record Part(RowTerm guard, BagSource source) {}
}
