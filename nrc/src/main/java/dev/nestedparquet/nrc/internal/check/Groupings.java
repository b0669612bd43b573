package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Spells {@code sumBy}, {@code groupBy}, {@code group by} and co-groups as core groupings. */
final class Groupings {
  /** One {@code from ... group by}, with its key checked. */
  record Side(Bindings bindings, Syntax.Grouping grouping, Expr key) {}

  private Groupings() {}

  static Expr sumBy(Syntax.SumBy sum, Expr bag) {
    List<String> names = new ArrayList<>(texts(sum.keys()));
    List<Expr.Reduction> sums = new ArrayList<>();
    for (Syntax.Name value : sum.values()) {
      sums.add(new Expr.Reduction(value.text(), Standard.SUM, names.size(), null));
      names.add(value.text());
    }
    Expr rows =
        Bags.map(
            bag,
            row -> {
              List<Expr> fields = keys(sum.keys(), row);
              for (Syntax.Name name : sum.values()) {
                Expr value = ImplicitConversions.requireNumber(name.at(), Typer.field(row, name));
                fields.add(ImplicitConversions.convert(value, Types.settle(value.type())));
              }
              return Exprs.tuple(names, fields);
            });
    return new Expr.GroupBy(rows, leading(sum.keys().size()), sums);
  }

  static Expr groupBy(Syntax.GroupBy group, Expr bag) {
    List<String> names = new ArrayList<>(texts(group.keys()));
    if (names.contains("group")) {
      throw new Fault(
          group.keys().get(names.indexOf("group")).at(),
          "expected a key that is not named 'group': the result has a field of that name");
    }
    names.add("group");
    Expr rows =
        Bags.map(
            bag,
            row -> {
              List<Expr> fields = keys(group.keys(), row);
              fields.add(without(texts(group.keys()), row));
              return Exprs.tuple(names, fields);
            });
    int keyCount = group.keys().size();
    return new Expr.GroupBy(
        rows,
        leading(keyCount),
        List.of(new Expr.Reduction("group", Standard.COLLECT, keyCount, null)));
  }

  private static List<Expr> keys(List<Syntax.Name> names, Expr row) {
    List<Expr> keys = new ArrayList<>();
    for (Syntax.Name name : names) {
      Expr key = Typer.field(row, name);
      ImplicitConversions.requireNoBag(name.at(), "a grouping key", key.type());
      keys.add(key);
    }
    return keys;
  }

  private static Expr without(List<String> dropped, Expr row) {
    if (!(row.type() instanceof Type.Tuple tuple)) {
      return row;
    }
    List<String> kept = new ArrayList<>(tuple.names());
    kept.removeAll(dropped);
    return Exprs.tuple(
        kept, kept.stream().map(name -> Exprs.field(row, tuple.indexOf(name))).toList());
  }

  /**
   * Groups one side, or co-groups two, and binds their variables in {@code result}. The sides give
   * rows of one shape, in which each leaves the other's columns null:
   *
   * <pre>
   * key columns | is left, left variables | is right, right variables
   * </pre>
   */
  static void group(List<Side> sides, Bindings result) {
    List<Expr> keys =
        ImplicitConversions.unify(
            sides.get(sides.size() - 1).grouping().key().at(),
            "keys",
            sides.stream().map(Side::key).toList());
    // A key that is written out as a tuple cannot be null, so its fields can be the key columns.
    boolean spread = keys.stream().allMatch(key -> key instanceof Expr.MakeTuple);
    List<List<Expr>> rows = new ArrayList<>();
    for (Expr key : keys) {
      rows.add(new ArrayList<>(spread ? ((Expr.MakeTuple) key).values() : List.of(key)));
    }
    List<Integer> keyColumns = leading(rows.get(0).size());
    List<Expr.Reduction> bags = new ArrayList<>();
    List<String> variables = new ArrayList<>();
    for (int side = 0; side < sides.size(); side++) {
      Integer filter = sides.size() == 1 ? null : addColumn(rows, side, Exprs.TRUE);
      Set<String> keyNames = new HashSet<>();
      NameScope.match(
          sides.get(side).grouping().pattern(), keys.get(side), (n, v) -> keyNames.add(n));
      for (var variable : sides.get(side).bindings().names().entrySet()) {
        if (!keyNames.contains(variable.getKey())) {
          int column = addColumn(rows, side, variable.getValue());
          bags.add(new Expr.Reduction("_" + (column + 1), Standard.COLLECT, column, filter));
          variables.add(variable.getKey());
        }
      }
    }

    List<Expr> parts = new ArrayList<>();
    for (int side = 0; side < sides.size(); side++) {
      parts.add(sides.get(side).bindings().around(new Expr.Singleton(Exprs.tuple(rows.get(side)))));
    }
    Expr source = parts.size() == 1 ? parts.get(0) : new Expr.Union(parts);
    Expr group = result.generate("g", new Expr.GroupBy(source, keyColumns, bags));
    for (int i = 0; i < variables.size(); i++) {
      if (result.names().containsKey(variables.get(i))) {
        result.ambiguous(variables.get(i));
      } else {
        result.name(variables.get(i), Exprs.field(group, keyColumns.size() + i));
      }
    }
    List<Expr> keyFields = keyColumns.stream().map(i -> Exprs.field(group, i)).toList();
    Expr key =
        spread ? new Expr.MakeTuple(keyFields, (Type.Tuple) keys.get(0).type()) : keyFields.get(0);
    for (Side side : sides) {
      NameScope.match(side.grouping().pattern(), key, result::name);
    }
  }

  /** Adds a column that one side fills, and gives its index. */
  private static int addColumn(List<List<Expr>> rows, int side, Expr value) {
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).add(i == side ? value : Exprs.absent(value.type()));
    }
    return rows.get(side).size() - 1;
  }

  private static List<String> texts(List<Syntax.Name> names) {
    return names.stream().map(Syntax.Name::text).toList();
  }

  static List<Integer> leading(int count) {
    return IntStream.range(0, count).boxed().toList();
  }
}
