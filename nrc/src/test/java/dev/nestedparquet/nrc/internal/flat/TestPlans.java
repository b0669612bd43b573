package dev.nestedparquet.nrc.internal.flat;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** Builds small plans by hand, and checks what one rule makes of them. */
public final class TestPlans {
  private TestPlans() {}

  /** Checks that the rule gives this printed program, and that it is valid before and after. */
  public static void assertRewrites(
      UnaryOperator<FlatProgram> rule, FlatProgram before, String expected) {
    PlanValidator.validate(before);
    FlatProgram after = rule.apply(before);
    PlanValidator.validate(after);
    assertThat(after.toString()).isEqualTo(expected);
  }

  /** As above, for a rule that rewrites one plan into another. */
  public static void assertRewrites(UnaryOperator<Plan> rule, Plan before, String expected) {
    assertRewrites(all -> all.map(rule), program(before), "result:\n" + expected.indent(2));
  }

  public static void assertLeaves(UnaryOperator<FlatProgram> rule, FlatProgram program) {
    assertRewrites(rule, program, program.toString());
  }

  public static void assertLeaves(UnaryOperator<Plan> rule, Plan plan) {
    assertLeaves(all -> all.map(rule), program(plan));
  }

  public static FlatProgram program(Plan result, Loop... loops) {
    return new FlatProgram(Map.of(List.of(), result), Map.of(), List.of(loops));
  }

  /** A loop of three steps over one table. */
  public static Loop loop(TempTable state, TempTable result, Plan start, Plan step) {
    return new Loop(
        List.of(), List.of(new Loop.Table(state, result, start, step)), null, OptionalLong.of(3));
  }

  public static Column integer(String name) {
    return new Column(name, Type.Primitive.INT);
  }

  public static Column real(String name) {
    return new Column(name, Type.Primitive.REAL);
  }

  public static RowTerm equal(RowTerm left, RowTerm right) {
    return RowTerms.test(Builtin.EQUAL, left, right);
  }

  public static RowTerm less(RowTerm left, RowTerm right) {
    return RowTerms.test(Builtin.LESS, left, right);
  }

  /** A sum, which can fail for ints and cannot for reals. */
  public static RowTerm plus(RowTerm left, RowTerm right) {
    return new RowTerm.Call(Builtin.ADD, List.of(left, right), left.type());
  }

  public static Plan table(String name, Column... columns) {
    Map<Column, Integer> indexes = new LinkedHashMap<>();
    List.of(columns).forEach(column -> indexes.put(column, indexes.size()));
    return new Plan.Table(name, List.of(), indexes, null);
  }

  public static Plan kept(TempTable temp, Column... columns) {
    return new Plan.Kept(temp, List.of(columns), null);
  }

  public static NodeOccurrence node(String list) {
    return new NodeOccurrence(NodeOccurrence.ROOT, List.of(list), 0);
  }

  /** A scan of a node and its ancestors. */
  @SafeVarargs
  public static Plan scan(String input, NodeOccurrence node, Map.Entry<Column, Read>... reads) {
    Map<Column, Read> all = new LinkedHashMap<>();
    for (Map.Entry<Column, Read> read : reads) {
      all.put(read.getKey(), read.getValue());
    }
    return new Plan.Scan(input, node.lineage(), all);
  }

  public static Map.Entry<Column, Read> keyOf(NodeOccurrence node, Column column) {
    return Map.entry(column, Read.of(Read.Kind.KEY, node));
  }

  /** Reads the node's field that has the column's name. */
  public static Map.Entry<Column, Read> fieldOf(NodeOccurrence node, Column column) {
    List<String> path = FlatPlans.concat(node.node(), List.of(column.name()));
    return Map.entry(column, new Read(Read.Kind.VALUE, node, path));
  }

  public static Plan select(Plan input, Column... columns) {
    return FlatPlans.project(input, List.of(columns), List.of(columns));
  }

  public static Plan filter(Plan input, RowTerm... conditions) {
    return new Plan.Filter(input, List.of(conditions));
  }

  public static Plan join(Plan left, Plan right, RowTerm... conditions) {
    return new Plan.Join(left, right, List.of(conditions));
  }

  public static Plan lookup(Plan left, Plan right, RowTerm... conditions) {
    return new Plan.Lookup(left, right, List.of(conditions));
  }

  /** Groups by one column, with one aggregate. */
  public static Plan group(Plan input, Column key, Column result, Reduction reduction) {
    return new Plan.Aggregate(input, List.of(key), List.of(), Map.of(result, reduction));
  }

  public static Reduction sum(RowTerm value) {
    return Reduction.of(Reduction.Kind.SUM, value);
  }
}
