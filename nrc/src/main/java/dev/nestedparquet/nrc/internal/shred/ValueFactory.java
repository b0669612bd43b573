package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds values. */
final class ValueFactory {
  private ValueFactory() {}

  /** Null, or the empty bag. */
  static Value absent(Type type) {
    if (type instanceof Type.Bag bag) {
      return new Value.Bag(bag, List.of());
    } else if (type instanceof Type.Tuple tuple) {
      return new Value.Tuple(
          tuple,
          RowTerms.FALSE,
          tuple.fields().stream().map(field -> absent(field.type())).toList());
    }
    return new Value.Scalar(RowTerms.nullOf(type));
  }

  static RowTerm term(Value scalar) {
    return ((Value.Scalar) scalar).term();
  }

  /** One of two values, by a condition that is never null. */
  static Value choose(RowTerm condition, Value then, Value otherwise) {
    if (then instanceof Value.Tuple first && otherwise instanceof Value.Tuple second) {
      List<Value> fields = new ArrayList<>();
      for (int i = 0; i < first.fields().size(); i++) {
        fields.add(choose(condition, first.fields().get(i), second.fields().get(i)));
      }
      RowTerm present = RowTerms.choose(condition, first.present(), second.present());
      return new Value.Tuple(first.type(), present, fields);
    } else if (then instanceof Value.Bag first && otherwise instanceof Value.Bag second) {
      return new Value.Bag(
          first.type(),
          FlatPlans.concat(guarded(condition, first), guarded(RowTerms.not(condition), second)));
    }
    return new Value.Scalar(RowTerms.choose(condition, term(then), term(otherwise)));
  }

  private static List<Value.Part> guarded(RowTerm condition, Value.Bag bag) {
    return bag.parts().stream()
        .map(part -> new Value.Part(RowTerms.and(condition, part.guard()), part.source()))
        .toList();
  }

  /** The value in a term of any type, whose bags are arrays. */
  static Value unpack(RowTerm term, @Nullable List<RowTerm> identity) {
    if (term.type() instanceof Type.Tuple tuple) {
      List<Value> fields = new ArrayList<>();
      for (int i = 0; i < tuple.fields().size(); i++) {
        fields.add(unpack(RowTerms.field(term, i), identity));
      }
      return new Value.Tuple(tuple, RowTerms.notNull(term), fields);
    }
    return term.type() instanceof Type.Bag
        ? Value.Bag.of(term.type(), new BagSource.Array(term, identity))
        : new Value.Scalar(term);
  }

  /** The value as one term, given the term for each of its bags. */
  static RowTerm pack(Value value, Function<Value.Bag, RowTerm> bags) {
    if (value instanceof Value.Tuple tuple) {
      List<RowTerm> fields = tuple.fields().stream().map(field -> pack(field, bags)).toList();
      return struct(tuple, fields);
    }
    return value instanceof Value.Bag bag ? bags.apply(bag) : term(value);
  }

  /** A struct with the tuple's field names and these values; null where the tuple is. */
  static RowTerm struct(Value.Tuple tuple, List<RowTerm> values) {
    List<Type.Field> fields = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      fields.add(Type.field(tuple.type().fields().get(i).name(), values.get(i).type()));
    }
    return RowTerms.when(
        tuple.present(), new RowTerm.Special(RowTerm.Form.STRUCT, values, new Type.Tuple(fields)));
  }

  /** The value with each scalar, and each tuple's presence, replaced by way of its field's name. */
  static Value mapScalars(Value value, String name, BiFunction<String, RowTerm, RowTerm> replace) {
    if (value instanceof Value.Tuple tuple) {
      RowTerm present = replace.apply("present", tuple.present());
      List<Value> fields = new ArrayList<>();
      for (int i = 0; i < tuple.fields().size(); i++) {
        fields.add(mapScalars(tuple.fields().get(i), tuple.type().fields().get(i).name(), replace));
      }
      return new Value.Tuple(tuple.type(), present, fields);
    }
    return value instanceof Value.Bag ? value : new Value.Scalar(replace.apply(name, term(value)));
  }

  /** The value with each bag that is not inside another one replaced. */
  static Value mapBags(Value value, Function<Value.Bag, Value> replace) {
    if (value instanceof Value.Tuple tuple) {
      return tuple.mapFields(field -> mapBags(field, replace));
    }
    return value instanceof Value.Bag bag ? replace.apply(bag) : value;
  }

  /** A new column for each of these. */
  static Map<Column, Column> copies(Collection<Column> columns) {
    Map<Column, Column> copies = new LinkedHashMap<>();
    columns.forEach(column -> copies.computeIfAbsent(column, Column::copy));
    return copies;
  }

  /** Only the given columns of the plan, under their new identities. */
  static Plan renamed(Plan plan, Map<Column, Column> copies) {
    return FlatPlans.project(plan, List.copyOf(copies.values()), List.copyOf(copies.keySet()));
  }

  static List<Column> lookUp(Collection<Column> columns, Map<Column, Column> copies) {
    return columns.stream().map(column -> Objects.requireNonNull(copies.get(column))).toList();
  }
}
