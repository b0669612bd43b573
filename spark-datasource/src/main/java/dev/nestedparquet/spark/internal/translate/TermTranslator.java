package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.HigherOrderFunction;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.ScalarSubquery;
import org.apache.spark.sql.catalyst.expressions.TaggingExpression;
import org.apache.spark.sql.catalyst.expressions.Unevaluable;
import org.apache.spark.sql.catalyst.expressions.objects.LambdaVariable;

/** Translates the expressions of one operator, whose attributes stand for known terms. */
public final class TermTranslator {
  /** Passes over terms recurse, so whatever lies deeper than this is left to Spark's code. */
  private static final int MAX_DEPTH = 64;

  private final Map<ExprId, ScanTerm> inputs;
  private final SharedExpressions shared;
  private final int parameters;
  private final IdentityHashMap<Expression, ScanTerm> translated = new IdentityHashMap<>();
  private int depth;

  /**
   * Whether Spark would interpret the expression at hand, as it does all within a lambda's call.
   */
  private boolean interpreted;

  private TermTranslator(Map<ExprId, ScanTerm> inputs, SharedExpressions shared, int parameters) {
    this.inputs = inputs;
    this.shared = shared;
    this.parameters = parameters;
  }

  /**
   * The terms for expressions that are evaluated together, all of which are {@linkplain #supports
   * supported}. A list is read only as far as the expressions and their consumer look into it.
   *
   * @param demands for each expression, what its consumer needs of it
   */
  public static List<ScanTerm> translate(
      List<Expression> expressions, List<Demand> demands, Map<ExprId, ScanTerm> inputs) {
    Demands used = new Demands();
    for (int i = 0; i < expressions.size(); i++) {
      used.add(expressions.get(i), demands.get(i));
    }
    Map<ExprId, ScanTerm> pruned = new HashMap<>();
    for (Expression expression : expressions) {
      for (Attribute input : Scala.list(expression.references().toSeq())) {
        pruned.computeIfAbsent(
            input.exprId(),
            id -> used.on(id).prune(Objects.requireNonNull(inputs.get(id), input.name())));
      }
    }
    TermTranslator translator = new TermTranslator(pruned, new SharedExpressions(expressions), 0);
    return expressions.stream().map(translator::term).toList();
  }

  /** The term for one expression, whose whole value is needed. */
  public static ScanTerm translate(Expression expression, Map<ExprId, ScanTerm> inputs) {
    return translate(List.of(expression), List.of(Demand.WHOLE), inputs).get(0);
  }

  /**
   * The term for an expression whose attributes are input columns, as for asking whether it can
   * fail.
   */
  public static ScanTerm overInputs(Expression expression) {
    Map<ExprId, ScanTerm> columns = new HashMap<>();
    for (Attribute column : Scala.list(expression.references().toSeq())) {
      columns.put(
          column.exprId(),
          new TermVariable(
              columns.size(), SparkTypes.stored(column.dataType()).orElseThrow(), true));
    }
    return translate(expression, columns);
  }

  /** Whether an expression uses no variable of a lambda around it. */
  public static boolean isClosed(Expression expression) {
    return isClosed(expression, Set.of());
  }

  /** Whether an expression can be evaluated for a batch at a time, into a vector. */
  public static boolean supports(Expression expression) {
    return expression.deterministic()
        && isStorable(expression)
        && !expression.exists(TermTranslator::needsSpark);
  }

  /** How many different pieces of Spark's code these supported expressions are compiled to. */
  public static int countSparkFunctions(Collection<Expression> expressions) {
    Set<ExternalFunction> functions = new HashSet<>();
    expressions.forEach(expression -> addFunctions(overInputs(expression), functions));
    return functions.size();
  }

  private static void addFunctions(ScanTerm term, Set<ExternalFunction> functions) {
    if (term instanceof ExternalCall call) {
      functions.add(call.function());
    }
    term.arguments().forEach(argument -> addFunctions(argument, functions));
  }

  private static boolean needsSpark(Expression part) {
    if (part instanceof PlanExpression<?>) {
      return !(part instanceof ScalarSubquery
          || part instanceof org.apache.spark.sql.execution.ScalarSubquery);
    }
    return part instanceof Unevaluable && !(part instanceof Attribute);
  }

  static boolean isStorable(Expression expression) {
    return SparkTypes.stored(expression.dataType()).isPresent();
  }

  /** The term for a storable expression, all of whose free variables are known here. */
  ScanTerm term(Expression expression) {
    ScanTerm term = translated.get(expression);
    if (term == null) {
      boolean around = interpreted;
      interpreted |= expression instanceof HigherOrderFunction;
      depth++;
      term = withoutSpark(expression).orElseGet(() -> SparkCalls.of(expression, this));
      depth--;
      interpreted = around;
      translated.put(expression, term);
    }
    return term;
  }

  private Optional<ScanTerm> withoutSpark(Expression expression) {
    if (expression instanceof Attribute || expression instanceof NamedLambdaVariable) {
      return Optional.of(
          Objects.requireNonNull(inputs.get(((NamedExpression) expression).exprId())));
    } else if (expression instanceof Alias || expression instanceof TaggingExpression) {
      return Optional.of(term(expression.children().head()));
    } else if (expression instanceof Literal || expression instanceof PlanExpression<?>) {
      return constant(expression);
    }
    boolean storable =
        Scala.list(expression.children()).stream().allMatch(TermTranslator::isStorable);
    return depth > MAX_DEPTH || !storable
        ? Optional.empty()
        : ScalarCalls.of(expression, this).or(() -> ListCalls.of(expression, this));
  }

  /** A subquery has its value only once the query runs. Until then, a null stands in for it. */
  private static Optional<ScanTerm> constant(Expression expression) {
    return SparkTypes.stored(expression.dataType()).orElseThrow() instanceof ScalarType type
        ? Optional.of(
            SparkTypes.constant(
                type, expression instanceof Literal literal ? literal.value() : null))
        : Optional.empty();
  }

  /** A lambda whose parameters have these types; it may declare fewer. */
  Lambda lambda(LambdaFunction function, List<FieldType> types) {
    Map<ExprId, ScanTerm> scope = new HashMap<>(inputs);
    List<TermVariable> variables = new ArrayList<>();
    for (NamedExpression parameter : Scala.list(function.arguments())) {
      TermVariable variable =
          new TermVariable(-1 - parameters - variables.size(), types.get(variables.size()), true);
      scope.put(parameter.exprId(), variable);
      variables.add(variable);
    }
    TermTranslator body = new TermTranslator(scope, shared, parameters + variables.size());
    body.depth = depth;
    body.interpreted = true;
    return new Lambda(variables, body.term(function.function()));
  }

  /** The call of a kernel on the expression's own children, if the kernel takes their types. */
  Optional<ScanTerm> call(Operator operator, Expression expression, AnsiMode mode) {
    List<ScanTerm> arguments = Scala.list(expression.children()).stream().map(this::term).toList();
    return Call.of(
            operator, arguments, SparkTypes.stored(expression.dataType()).orElseThrow(), mode)
        .map(
            call ->
                call.canFailItself()
                    ? call.withOriginal(SparkFunction.onChildren(expression))
                    : call);
  }

  /**
   * The call of a kernel on one child of an expression whose other children are literals, and on
   * constants. The kernel may leave any row to Spark's code.
   */
  Optional<ScanTerm> callOnChild(
      Operator operator, Expression expression, Expression child, Constant... constants) {
    List<ScanTerm> arguments = Stream.concat(Stream.of(term(child)), Stream.of(constants)).toList();
    return Call.of(
            operator,
            arguments,
            SparkTypes.stored(expression.dataType()).orElseThrow(),
            AnsiMode.ON)
        .map(call -> call.withOriginal(SparkFunction.onChild(expression, child)));
  }

  /**
   * Whether an expression uses no lambda's variable but those that it binds, or that are known
   * here.
   */
  boolean canTranslate(Expression expression) {
    return depth <= MAX_DEPTH && isStorable(expression) && isClosed(expression, inputs.keySet());
  }

  private static boolean isClosed(Expression expression, Set<ExprId> bound) {
    if (expression instanceof NamedLambdaVariable variable) {
      return bound.contains(variable.exprId());
    } else if (expression instanceof LambdaFunction function) {
      Set<ExprId> inner = new HashSet<>(bound);
      Scala.list(function.arguments()).forEach(parameter -> inner.add(parameter.exprId()));
      return isClosed(function.function(), inner);
    }
    return !(expression instanceof LambdaVariable)
        && expression.children().forall(child -> isClosed(child, bound));
  }

  /** Whether an expression is an attribute, or a variable of a lambda that the scan evaluates. */
  boolean isInput(Expression expression) {
    return expression instanceof Attribute
        || (expression instanceof NamedLambdaVariable variable
            && inputs.containsKey(variable.exprId()));
  }

  boolean isInterpreted() {
    return interpreted;
  }

  boolean isShared(Expression expression) {
    return shared.contains(expression);
  }
}
