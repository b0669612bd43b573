package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Unites bags of one frame, whose elements are in different columns, into common columns. */
final class Unions {
  private final List<Map<Column, RowTerm>> branches = new ArrayList<>();
  private final List<Column> columns;

  private Unions(int count, Frame frame) {
    columns = new ArrayList<>(frame.plan().columns());
    for (int i = 0; i < count; i++) {
      branches.add(new LinkedHashMap<>());
    }
  }

  static Rows of(List<Rows> parts, Type.Bag type, Frame frame) {
    if (parts.size() == 1) {
      return type.ordered() ? parts.get(0) : parts.get(0).unordered();
    }
    if (parts.isEmpty()) {
      return new Rows(
          new Plan.Union(List.of(), frame.plan().columns()),
          ValueFactory.absent(type.element()),
          Rows.Order.by(RowTerms.integer(0)));
    }
    Unions union = new Unions(parts.size(), frame);
    Value element = union.merge("value", parts.stream().map(Rows::element).toList());
    Rows.Order order = null;
    if (type.ordered()) {
      List<RowTerm> positions = parts.stream().map(part -> part.requireOrder().position()).toList();
      order = Rows.Order.by(union.column("position", positions));
    }
    List<Plan> inputs = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      inputs.add(FlatPlans.extend(parts.get(i).plan(), union.branches.get(i)));
    }
    return new Rows(new Plan.Union(inputs, union.columns), element, order);
  }

  private Value merge(String name, List<Value> values) {
    if (values.get(0) instanceof Value.Tuple first) {
      List<Value.Tuple> tuples = values.stream().map(Value.Tuple.class::cast).toList();
      List<Value> fields = new ArrayList<>();
      for (Type.Field field : first.type().fields()) {
        int index = fields.size();
        fields.add(merge(field.name(), tuples.stream().map(t -> t.fields().get(index)).toList()));
      }
      RowTerm present = column("present", tuples.stream().map(Value.Tuple::present).toList());
      return new Value.Tuple(first.type(), present, fields);
    } else if (values.get(0) instanceof Value.Bag first) {
      List<Value.Part> parts = new ArrayList<>();
      for (int i = 0; i < values.size(); i++) {
        for (Value.Part part : ((Value.Bag) values.get(i)).parts()) {
          parts.add(carry(part, i));
        }
      }
      return new Value.Bag(first.type(), parts);
    }
    return new Value.Scalar(column(name, values.stream().map(ValueFactory::term).toList()));
  }

  /**
   * Passes a part of one branch's inner bag through the union, with the columns that it reads. Its
   * new guard is false in the other branches' rows, so equal labels of two branches stay apart.
   */
  private Value.Part carry(Value.Part part, int branch) {
    Map<Column, RowTerm> carried = new HashMap<>();
    BagSource source =
        part.source()
            .rewrite(
                term -> {
                  for (Column column : RowTerms.columns(term)) {
                    carried.computeIfAbsent(
                        column,
                        old -> columns.contains(old) ? old : only(branch, old.copy(), old, null));
                  }
                  return RowTerms.substitute(term, carried);
                },
                UnaryOperator.identity());
    Column tag = new Column("tag", Type.Primitive.BOOL);
    return new Value.Part(only(branch, tag, part.guard(), false), source);
  }

  private Column only(int branch, Column column, RowTerm value, @Nullable Object elsewhere) {
    for (int i = 0; i < branches.size(); i++) {
      branches
          .get(i)
          .put(column, i == branch ? value : new RowTerm.Literal(elsewhere, column.type()));
    }
    columns.add(column);
    return column;
  }

  private RowTerm column(String name, List<RowTerm> values) {
    RowTerm first = values.get(0);
    if (first instanceof RowTerm.Literal && values.stream().allMatch(first::equals)) {
      return first;
    }
    Column column = new Column(name, first.type());
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).put(column, values.get(i));
    }
    columns.add(column);
    return column;
  }
}
