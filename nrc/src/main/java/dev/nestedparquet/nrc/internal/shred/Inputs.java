package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Read;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds the bags of the program's inputs to scans and tables. */
final class Inputs {
  private final Map<String, InputLayout> layouts;

  Inputs(Map<String, InputLayout> layouts) {
    this.layouts = layouts;
  }

  /** Pairs each row of the frame with each record of the input. */
  Rows rows(Expr.Input input, Frame frame) {
    InputLayout layout = Objects.requireNonNull(layouts.get(input.name()), input.name());
    Type.Bag type = (Type.Bag) input.type();
    Rows rows;
    if (layout instanceof InputLayout.Shredded shredded) {
      rows = stored(input.name(), shredded, List.of(), type);
    } else if (layout instanceof InputLayout.Nested) {
      rows = nested(input.name(), (Type.Tuple) type.element());
    } else {
      NodeScan scan = new NodeScan(input.name(), NodeOccurrence.ROOT);
      Value record = scan.element(type.element());
      rows = new Rows(scan.plan(), record, null);
    }
    return rows.over(FlatPlans.join(frame.plan(), rows.plan(), List.of()));
  }

  /** Joins each row of the frame with the node's rows for its label. */
  Rows rows(BagSource.Node node, Frame frame) {
    NodeScan scan = new NodeScan(node.input(), node.node());
    Value element = scan.element(node.element());
    Column position =
        scan.read(
            new Column("position", Type.Primitive.INT), Read.of(Read.Kind.POSITION, node.node()));
    List<RowTerm> label =
        List.of(scan.split, scan.key(Objects.requireNonNull(node.node().parent())));
    Plan plan = FlatPlans.join(frame.plan(), scan.plan(), RowTerms.same(node.key(), label));
    return new Rows(plan, element, Rows.Order.by(position));
  }

  private static Rows nested(String input, Type.Tuple record) {
    List<Column> id = rowId();
    List<Column> columns = columns(record);
    Map<Column, RowTerm> fields = new LinkedHashMap<>();
    List<Value> values =
        columns.stream()
            .map(column -> ValueFactory.unpack(column, List.<RowTerm>copyOf(id)))
            .toList();
    Value element = Nesting.spread(new Value.Tuple(record, RowTerms.TRUE, values), fields);
    Plan table = table(input, List.of(), FlatPlans.concat(columns, id), id);
    return new Rows(FlatPlans.extend(table, fields), element, null);
  }

  private static List<Column> rowId() {
    return List.of(new Column("id", Type.Primitive.INT), new Column("id", Type.Primitive.INT));
  }

  private static Rows stored(
      String input, InputLayout.Shredded layout, List<String> path, Type.Bag type) {
    List<Column> columns = columns(Objects.requireNonNull(layout.relations().get(path)));
    List<Column> id = layout.shredding().hasArrays(path) ? rowId() : List.of();
    Iterator<Column> next = columns.subList(path.isEmpty() ? 0 : 1, columns.size()).iterator();
    Rows.Order order = type.ordered() ? Rows.Order.by(next.next()) : null;
    Value element;
    if (type.element() instanceof Type.Tuple tuple) {
      RowTerm present = path.isEmpty() ? RowTerms.TRUE : next.next();
      List<Value> fields = new ArrayList<>();
      for (Type.Field field : tuple.fields()) {
        fields.add(
            storedValue(input, layout, child(path, field.name()), field.type(), next.next(), id));
      }
      element = new Value.Tuple(tuple, present, fields);
    } else {
      element =
          storedValue(input, layout, child(path, Compiler.VALUE), type.element(), next.next(), id);
    }
    Map<Column, RowTerm> fields = new LinkedHashMap<>();
    element = Nesting.spread(element, fields);
    Plan table = table(input, path, FlatPlans.concat(columns, id), id.isEmpty() ? null : id);
    return new Rows(FlatPlans.extend(table, fields), element, order);
  }

  private static Value storedValue(
      String input,
      InputLayout.Shredded layout,
      List<String> path,
      Type type,
      RowTerm term,
      List<Column> id) {
    if (layout.shredding().nested().contains(path)) {
      return ValueFactory.unpack(term, List.<RowTerm>copyOf(id));
    } else if (type instanceof Type.Bag bag) {
      Rows rows = stored(input, layout, path, bag);
      List<Column> label = rows.plan().columns().subList(0, 1);
      return Value.Bag.of(bag, new BagSource.Dictionary(rows, label, List.of(term)));
    } else if (type instanceof Type.Tuple tuple) {
      List<Value> fields = new ArrayList<>();
      for (Type.Field field : tuple.fields()) {
        RowTerm value = RowTerms.field(term, fields.size());
        fields.add(storedValue(input, layout, child(path, field.name()), field.type(), value, id));
      }
      return new Value.Tuple(tuple, RowTerms.notNull(term), fields);
    }
    return new Value.Scalar(term);
  }

  private static List<Column> columns(Type.Tuple row) {
    return row.fields().stream().map(field -> new Column(field.name(), field.type())).toList();
  }

  private static Plan table(
      String input, List<String> path, List<Column> columns, @Nullable List<Column> key) {
    Map<Column, Integer> indexes = new LinkedHashMap<>();
    columns.forEach(column -> indexes.put(column, indexes.size()));
    return new Plan.Table(input, path, indexes, key);
  }

  static List<String> child(List<String> path, String name) {
    return FlatPlans.concat(path, List.of(name));
  }

  /** Collects the columns of a scan of one node. */
  private static final class NodeScan {
    private final String input;
    private final NodeOccurrence node;
    private final Map<Column, Read> reads = new LinkedHashMap<>();
    private final Column split;
    private final Column key;

    NodeScan(String input, NodeOccurrence node) {
      this.input = input;
      this.node = node;
      split = new Column("split", Type.Primitive.INT, Column.Role.SPLIT);
      key = new Column("key", Type.Primitive.INT, Column.Role.KEY);
      reads.put(split, Read.of(Read.Kind.SPLIT, NodeOccurrence.ROOT));
      reads.put(key, Read.of(Read.Kind.KEY, node));
    }

    Plan plan() {
      return new Plan.Scan(input, node.lineage(), new LinkedHashMap<>(reads));
    }

    Column key(NodeOccurrence occurrence) {
      return read(key.copy(), Read.of(Read.Kind.KEY, occurrence));
    }

    Column read(Column column, Read read) {
      reads.put(column, read);
      return column;
    }

    Value element(Type type) {
      if (!(type instanceof Type.Tuple tuple)) {
        return field(child(node.node(), Compiler.VALUE), type);
      }
      RowTerm present =
          node.parent() == null
              ? RowTerms.TRUE
              : presence(Read.of(Read.Kind.ELEMENT_PRESENT, node));
      return tuple(node.node(), tuple, present);
    }

    private Value field(List<String> path, Type type) {
      if (type instanceof Type.Bag bag) {
        NodeOccurrence child = new NodeOccurrence(node, path, 0);
        return Value.Bag.of(
            bag, new BagSource.Node(input, child, bag.element(), List.of(split, key)));
      } else if (type instanceof Type.Tuple tuple) {
        return tuple(path, tuple, presence(new Read(Read.Kind.STRUCT_PRESENT, node, path)));
      }
      Column column = new Column(path.get(path.size() - 1), type);
      return new Value.Scalar(read(column, new Read(Read.Kind.VALUE, node, path)));
    }

    private Value tuple(List<String> path, Type.Tuple type, RowTerm present) {
      List<Value> fields = new ArrayList<>();
      type.fields().forEach(field -> fields.add(field(child(path, field.name()), field.type())));
      return new Value.Tuple(type, present, fields);
    }

    private Column presence(Read read) {
      return read(new Column("present", Type.Primitive.BOOL), read);
    }
  }
}
