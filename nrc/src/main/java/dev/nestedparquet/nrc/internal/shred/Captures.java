package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds what a closure must keep of its environment: only the fields that it reads. */
final class Captures {
  /** What is read of a value: all of it, whether it is null, or some fields. */
  private static final class Use {
    boolean whole;
    boolean presence;
    final Map<Integer, Use> fields = new HashMap<>();
  }

  private final Map<Variable, Use> uses = new LinkedHashMap<>();

  private Captures() {}

  /** The expression as a closure. */
  static BagSource.Closure closure(Expr expr, Map<Variable, Value> environment) {
    Captures captures = new Captures();
    captures.visit(expr);
    Map<Variable, Value> captured = new LinkedHashMap<>();
    captures.uses.forEach(
        (variable, use) -> {
          Value value = environment.get(variable);
          if (value != null) {
            captured.put(variable, restrict(value, use));
          }
        });
    return new BagSource.Closure(expr, captured);
  }

  private void visit(Expr expr) {
    boolean nullTest = expr instanceof Expr.Call call && call.function() == Builtin.IS_NULL;
    Expr read = nullTest ? Trees.children(expr).get(0) : expr;
    Use use = useOf(read);
    if (use == null) {
      Trees.children(expr).forEach(this::visit);
    } else if (nullTest && read.type() instanceof Type.Tuple) {
      use.presence = true;
    } else {
      use.whole = true;
    }
  }

  /** The use of a variable or of a chain of fields on one; null for any other expression. */
  private @Nullable Use useOf(Expr expr) {
    if (expr instanceof Expr.Field field) {
      Use tuple = useOf(field.tuple());
      return tuple == null ? null : tuple.fields.computeIfAbsent(field.index(), i -> new Use());
    }
    return expr instanceof Expr.Ref ref
        ? uses.computeIfAbsent(ref.variable(), variable -> new Use())
        : null;
  }

  private static Value restrict(Value value, Use use) {
    if (use.whole || !(value instanceof Value.Tuple tuple)) {
      return value;
    }
    List<Value> fields = new ArrayList<>();
    for (Value field : tuple.fields()) {
      Use fieldUse = use.fields.get(fields.size());
      fields.add(fieldUse == null ? ValueFactory.absent(field.type()) : restrict(field, fieldUse));
    }
    return new Value.Tuple(tuple.type(), use.presence ? tuple.present() : RowTerms.TRUE, fields);
  }
}
