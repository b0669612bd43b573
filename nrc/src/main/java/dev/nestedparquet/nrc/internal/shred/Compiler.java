package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Printer;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.optimize.Optimizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Compiles a checked program to optimized flat plans. */
public final class Compiler {
  /** The column, and the step in a path, for the elements of a bag that are not tuples. */
  public static final String VALUE = "value";

  /** The passes recurse over plans, which are as deep as a program is long. */
  private static final long STACK_BYTES = 1L << 30;

  private final Map<String, InputLayout> inputs;
  private final ExprLowering lowering;
  private final Frame top = Frame.top();
  private final Value.Bag result;
  private final Map<List<String>, Plan> outputs = new LinkedHashMap<>();
  private final Set<List<String>> nested = new HashSet<>();
  private final StringBuilder shreddedProgram = new StringBuilder();

  private Compiler(CoreProgram checked, Map<String, InputLayout> inputs, Route route) {
    this.inputs = inputs;
    lowering = new ExprLowering(inputs, route);
    CoreProgram program =
        checked
            .rewrite(
                "InlineLet and ForgetCountedElements",
                expr -> ForgetCountedElements.apply(InlineLet.apply(expr)))
            .rewrite("RaiseConditions", RaiseConditions::apply);
    Map<Variable, Value> environment = Map.of();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      environment =
          lowering.define(
              assignment.variable(), assignment.value(), environment, top, RowTerms.TRUE);
      describe(assignment.variable().name(), Printer.print(assignment.value()));
    }
    result = lowering.bag(program.result(), environment, top, RowTerms.TRUE);
    describe("result", Printer.print(program.result()));
  }

  /** The result as one relation, with an array for each inner bag. */
  public static FlatProgram nest(
      CoreProgram program, Map<String, InputLayout> inputs, Route route) {
    return onDeepStack(
        () -> {
          Compiler compiler = new Compiler(program, inputs, route);
          compiler.addNested();
          return compiler.finish();
        });
  }

  /**
   * The result as a flat bag and its dictionaries. A relation has, in this order: {@code _label} if
   * it is a dictionary; {@code _position} if its bag is ordered; {@code _present} if it is a
   * dictionary of tuples; and the tuples' fields, or {@code value}. A label stands for each bag.
   *
   * @param nested the paths of bags that are arrays instead, and have no dictionaries
   */
  public static FlatProgram shred(
      CoreProgram program, Map<String, InputLayout> inputs, Route route, Set<List<String>> nested) {
    return onDeepStack(() -> shredded(program, inputs, route, nested).finish());
  }

  /** The normalized program, and the label and the recipe of each dictionary of its result. */
  static String describe(
      CoreProgram program, Map<String, InputLayout> inputs, Route route, Set<List<String>> nested) {
    return onDeepStack(() -> shredded(program, inputs, route, nested).shreddedProgram.toString());
  }

  private static <T> T onDeepStack(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              work, task -> new Thread(null, task, "nrc-compiler", STACK_BYTES).start())
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static Compiler shredded(
      CoreProgram program, Map<String, InputLayout> inputs, Route route, Set<List<String>> nested) {
    Compiler compiler = new Compiler(program, inputs, route);
    compiler.nested.addAll(nested);
    compiler.addRelation(List.of(), compiler.result, compiler.top);
    return compiler;
  }

  private FlatProgram finish() {
    FlatProgram program = new FlatProgram(outputs, Map.of(), lowering.loops());
    return Optimizer.optimize(
        program,
        lowering::isPinned,
        name -> inputs.get(name) instanceof InputLayout.Nodes nodes && nodes.small(),
        leaf -> {
          String input =
              leaf instanceof Plan.Scan scan ? scan.input() : ((Plan.Table) leaf).input();
          return Objects.requireNonNull(inputs.get(input)).counts().of(leaf);
        });
  }

  private void addNested() {
    LabelDomain domain = new LabelDomain(lowering, top, RowTerms.TRUE, result);
    Rows rows = domain.rows(result);
    Frame frame = Frame.of(rows);
    Map<Column, RowTerm> columns = new LinkedHashMap<>();
    fields(rows.element())
        .forEach((name, field) -> add(columns, name, Nesting.nest(lowering, field, frame)));
    Plan plan =
        result.type().ordered()
            ? new Plan.Sort(frame.plan(), rows.requireOrder().keys())
            : frame.plan();
    outputs.put(List.of(), new Plan.Project(plan, columns));
  }

  /** Adds the relation of a bag and those below it, and gives the bag's label in the frame. */
  private RowTerm addRelation(List<String> path, Value.Bag bag, Frame outer) {
    LabelDomain domain = new LabelDomain(lowering, outer, RowTerms.TRUE, bag);
    Rows rows = domain.rows(bag);
    Frame frame = Frame.of(rows);
    Map<String, Value> fields = fields(rows.element());
    Map<Column, RowTerm> columns = new LinkedHashMap<>();
    if (!path.isEmpty()) {
      add(columns, unused("_label", fields.keySet()), label(domain.label()));
      describe(path, domain.key(), bag);
    }
    if (bag.type().ordered()) {
      add(columns, unused("_position", fields.keySet()), rows.requireOrder().position());
    }
    if (!path.isEmpty() && rows.element() instanceof Value.Tuple tuple) {
      add(columns, unused("_present", fields.keySet()), tuple.present());
    }
    // Reserves this relation's place in the outputs, ahead of the dictionaries of its fields.
    outputs.put(path, frame.plan());
    fields.forEach(
        (name, field) -> add(columns, name, flat(Inputs.child(path, name), field, frame)));
    // Eliminating the domain of a filtered parent would output the children of dropped rows.
    boolean anyLabel = !path.isEmpty() && domain.isUnfiltered();
    outputs.put(
        path, new Plan.Project(anyLabel ? domain.close(frame.plan()) : frame.plan(), columns));
    return label(domain.key());
  }

  private RowTerm flat(List<String> path, Value value, Frame frame) {
    if (nested.contains(path)) {
      return Nesting.nest(lowering, value, frame);
    } else if (value instanceof Value.Tuple tuple) {
      List<RowTerm> terms = new ArrayList<>();
      fields(tuple)
          .forEach((name, field) -> terms.add(flat(Inputs.child(path, name), field, frame)));
      return ValueFactory.struct(tuple, terms);
    }
    return value instanceof Value.Bag bag
        ? addRelation(path, bag, frame)
        : ValueFactory.term(value);
  }

  /** A label as one value that is never null: a node's key, or a struct of the captured values. */
  private static RowTerm label(List<Column> columns) {
    List<Column> parts = columns.stream().filter(part -> part.role() != Column.Role.SPLIT).toList();
    if (parts.isEmpty()) {
      return RowTerms.integer(0);
    }
    if (parts.size() == 1 && parts.get(0).role() == Column.Role.KEY) {
      return RowTerms.coalesce(parts.get(0), RowTerms.integer(-1));
    }
    List<Type.Field> fields = new ArrayList<>();
    parts.forEach(part -> fields.add(Type.field("_" + (fields.size() + 1), part.type())));
    return new RowTerm.Special(RowTerm.Form.STRUCT, List.copyOf(parts), new Type.Tuple(fields));
  }

  private static Map<String, Value> fields(Value element) {
    if (!(element instanceof Value.Tuple tuple)) {
      return Map.of(VALUE, element);
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    tuple.type().names().forEach(name -> fields.put(name, tuple.fields().get(fields.size())));
    return fields;
  }

  private static void add(Map<Column, RowTerm> columns, String name, RowTerm value) {
    columns.put(new Column(name, value.type()), value);
  }

  private static String unused(String name, Set<String> taken) {
    return taken.stream().anyMatch(name::equalsIgnoreCase) ? unused("_" + name, taken) : name;
  }

  private void describe(List<String> path, List<Column> label, Value.Bag bag) {
    List<String> recipes = new ArrayList<>();
    for (Value.Part part : bag.parts()) {
      if (part.source() instanceof BagSource.Closure closure) {
        recipes.add(Printer.print(closure.expr()));
      } else if (part.source() instanceof BagSource.Node node) {
        recipes.add("node " + node.node() + " of " + node.input());
      } else {
        recipes.add(
            part.source() instanceof BagSource.Array ? "an array" : "an earlier dictionary");
      }
    }
    describe(
        "result." + String.join(".", path) + label,
        recipes.isEmpty() ? "{}" : String.join("\n++ ", recipes));
  }

  private void describe(String name, String definition) {
    shreddedProgram.append(name).append(" :=\n").append(definition.indent(2));
  }
}
