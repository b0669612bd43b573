package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Where the elements of a bag come from. */
sealed interface BagSource {
  BagSource rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources);

  /** A bag not yet computed: its expression, and what that reads of the variables around it. */
  record Closure(Expr expr, Map<Variable, Value> environment) implements BagSource {
    @Override
    public BagSource rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      Map<Variable, Value> rewritten = new LinkedHashMap<>();
      environment.forEach((name, value) -> rewritten.put(name, value.rewrite(terms, sources)));
      return new Closure(expr, rewritten);
    }
  }

  /** The rows of a materialized dictionary whose label columns equal {@code key}. */
  record Dictionary(Rows rows, List<Column> label, List<RowTerm> key) implements BagSource {
    @Override
    public BagSource rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      return new Dictionary(rows, label, key.stream().map(terms).toList());
    }

    Dictionary over(Plan plan) {
      return new Dictionary(rows.over(plan), label, key);
    }
  }

  /** The rows of an input's node whose split and parent key equal {@code key}. */
  record Node(String input, NodeOccurrence node, Type element, List<RowTerm> key)
      implements BagSource {
    @Override
    public BagSource rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      return new Node(input, node, element, key.stream().map(terms).toList());
    }
  }

  /**
   * The elements of an array.
   *
   * @param identity terms that determine the array, if any are known; they stand for it in labels
   */
  record Array(RowTerm array, @Nullable List<RowTerm> identity) implements BagSource {
    @Override
    public BagSource rewrite(UnaryOperator<RowTerm> terms, UnaryOperator<BagSource> sources) {
      return new Array(
          terms.apply(array), identity == null ? null : identity.stream().map(terms).toList());
    }
  }
}
