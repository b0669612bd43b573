package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import java.util.function.UnaryOperator;

/** A field as it reads from other uses of the same nodes. */
final class Renumbering {
  private Renumbering() {}

  static OutputField field(OutputField field, UnaryOperator<Occurrence> move) {
    if (field instanceof OutputField.Struct struct) {
      return new OutputField.Struct(
          struct.name(),
          (ScanColumn.Presence) column(struct.present(), move),
          struct.fields().stream().map(inner -> field(inner, move)).toList());
    }
    return new OutputField.Scalar(field.name(), expression(field.scalar(), move));
  }

  private static ScanTerm expression(ScanTerm expression, UnaryOperator<Occurrence> move) {
    if (expression instanceof Call call) {
      return call.withArguments(
          call.arguments().stream().map(argument -> expression(argument, move)).toList());
    }
    return expression instanceof ScanColumn column ? column(column, move) : expression;
  }

  private static ScanColumn column(ScanColumn column, UnaryOperator<Occurrence> move) {
    Occurrence row = move.apply(column.occurrence());
    if (column instanceof ScanColumn.Value value) {
      return new ScanColumn.Value(row, value.path(), value.type());
    } else if (column instanceof ScanColumn.Key) {
      return new ScanColumn.Key(row);
    } else if (column instanceof ScanColumn.Position) {
      return new ScanColumn.Position(row);
    } else if (column instanceof ScanColumn.RowExists) {
      return new ScanColumn.RowExists(row);
    } else if (column instanceof ScanColumn.ElementPresent) {
      return new ScanColumn.ElementPresent(row);
    } else if (column instanceof ScanColumn.FieldPresent present) {
      return new ScanColumn.FieldPresent(row, present.path());
    }
    throw new Declined("its right side reads " + column);
  }
}
