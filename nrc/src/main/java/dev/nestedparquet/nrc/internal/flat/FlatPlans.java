package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Builds, walks and rewrites plans. */
public final class FlatPlans {
  public static final Plan UNIT = new Plan.Unit();

  private FlatPlans() {}

  public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  public static Plan filter(Plan input, List<RowTerm> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    return input instanceof Plan.Filter filter
        ? new Plan.Filter(filter.input(), concat(filter.conditions(), conditions))
        : new Plan.Filter(input, conditions);
  }

  public static Plan extend(Plan input, Map<Column, RowTerm> values) {
    return values.isEmpty() ? input : new Plan.Extend(input, values);
  }

  public static Plan join(Plan left, Plan right, List<RowTerm> conditions) {
    return left instanceof Plan.Unit
        ? filter(right, conditions)
        : new Plan.Join(left, right, conditions);
  }

  /** Gives the columns the values of the terms, in order. */
  public static Plan project(Plan input, List<Column> columns, List<? extends RowTerm> terms) {
    Map<Column, RowTerm> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      values.put(columns.get(i), terms.get(i));
    }
    return new Plan.Project(input, values);
  }

  /** Whether the plan has every column that the term reads. */
  public static boolean covers(Plan plan, RowTerm term) {
    return new HashSet<>(plan.columns()).containsAll(RowTerms.columns(term));
  }

  /** Whether the condition equates a term of one side with a term of the other. */
  public static boolean equates(RowTerm condition, Plan left, Plan right) {
    List<RowTerm> sides = condition.arguments();
    return RowTerms.equatesColumns(condition)
        && ((covers(left, sides.get(0)) && covers(right, sides.get(1)))
            || (covers(left, sides.get(1)) && covers(right, sides.get(0))));
  }

  /** The type without order in any of its bags. */
  public static Type unordered(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return new Type.Tuple(
          tuple.fields().stream().map(f -> Type.field(f.name(), unordered(f.type()))).toList());
    }
    return type instanceof Type.Bag bag ? Type.bag(unordered(bag.element())) : type;
  }

  /** Adds the plan to the stages, and gives a leaf that reads it. */
  public static Plan stage(String kind, Plan plan, Map<TempTable, Plan> stages) {
    TempTable temp = new TempTable(kind);
    stages.put(temp, plan);
    return new Plan.Kept(temp, plan.columns(), new Keys().of(plan).orElse(null));
  }

  /** Whether this operator itself may fail the query. */
  public static boolean canFail(Plan plan) {
    return plan.terms().stream().anyMatch(RowTerms::canFail)
        || (plan instanceof Plan.Aggregate aggregate
            && aggregate.reductions().entrySet().stream()
                .anyMatch(entry -> entry.getValue().canFail(entry.getKey().type())));
  }

  /** The operator over rewritten inputs; the very same one if none of them changed. */
  public static Plan mapInputs(Plan plan, UnaryOperator<Plan> rewrite) {
    List<Plan> inputs = new ArrayList<>();
    boolean changed = false;
    for (Plan input : plan.inputs()) {
      Plan rewritten = rewrite.apply(input);
      changed |= rewritten != input;
      inputs.add(rewritten);
    }
    return changed ? plan.with(inputs) : plan;
  }

  /** Applies a rule to each operator, inputs first. What was shared stays shared, across calls. */
  public static UnaryOperator<Plan> bottomUp(UnaryOperator<Plan> rule) {
    return new UnaryOperator<>() {
      private final IdentityHashMap<Plan, Plan> done = new IdentityHashMap<>();

      @Override
      public Plan apply(Plan plan) {
        Plan result = done.get(plan);
        if (result == null) {
          result = rule.apply(mapInputs(plan, this));
          done.put(plan, result);
        }
        return result;
      }
    };
  }

  /** Each operator of the plans once, inputs first. */
  public static List<Plan> operators(Collection<Plan> plans) {
    List<Plan> operators = new ArrayList<>();
    plans.stream()
        .map(
            bottomUp(
                plan -> {
                  operators.add(plan);
                  return plan;
                }))
        .forEach(unused -> {});
    return operators;
  }

  /** The temporary tables that the plans read directly. */
  public static Set<TempTable> temps(Collection<Plan> plans) {
    Set<TempTable> temps = new LinkedHashSet<>();
    for (Plan plan : operators(plans)) {
      if (plan instanceof Plan.Kept kept) {
        temps.add(kept.temp());
      }
    }
    return temps;
  }
}
