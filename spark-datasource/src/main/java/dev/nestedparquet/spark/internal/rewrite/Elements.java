package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * The elements of a list in the query, as rows of a node.
 *
 * @param values the element, or a map's key and value
 * @param conditions what a row must meet, in this order, to be in the list
 * @param keepsPositions whether an element's index is its row's position
 */
record Elements(
    Occurrence occurrence,
    List<Expression> values,
    List<Expression> conditions,
    boolean keepsPositions) {

  Expression value() {
    return values.get(0);
  }

  Elements withValue(Expression value) {
    return new Elements(occurrence, List.of(value), conditions, keepsPositions);
  }

  Elements filter(Expression condition) {
    return new Elements(
        occurrence,
        values,
        Stream.concat(conditions.stream(), Stream.of(condition)).toList(),
        false);
  }

  /** All of them or none. */
  Elements onlyIf(Expression guard) {
    return new Elements(
        occurrence,
        values,
        Stream.concat(Stream.of(guard), conditions.stream()).toList(),
        keepsPositions);
  }

  Expression position(ScanFields fields) {
    if (!keepsPositions) {
      throw new Declined("it needs positions in a filtered " + occurrence.node());
    }
    return fields.position(occurrence);
  }
}
