package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a bag for each row of a frame: a plan with the frame's columns and more.
 *
 * @param order null for a bag without order
 */
record Rows(Plan plan, Value element, Rows.@Nullable Order order) {
  /** An element's position, and keys that sort the elements without it. */
  record Order(RowTerm position, List<Plan.SortKey> keys) {
    static Order by(RowTerm position) {
      return new Order(position, List.of(new Plan.SortKey(position, false)));
    }

    Order map(UnaryOperator<RowTerm> terms) {
      return new Order(
          terms.apply(position),
          keys.stream()
              .map(key -> new Plan.SortKey(terms.apply(key.term()), key.descending()))
              .toList());
    }
  }

  Rows over(Plan other) {
    return new Rows(other, element, order);
  }

  Rows unordered() {
    return new Rows(plan, element, null);
  }

  Order requireOrder() {
    return Objects.requireNonNull(order, "the bag has no order");
  }

  /** The columns that the element and its order depend on. */
  Set<Column> columns() {
    Set<Column> columns = element.columns();
    if (order != null) {
      columns.addAll(RowTerms.columns(order.position()));
      order.keys().forEach(key -> columns.addAll(RowTerms.columns(key.term())));
    }
    return columns;
  }
}
