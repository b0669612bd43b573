package dev.nestedparquet.bridge.internal.catalyst;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.shred.ConstantTerms;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.Analyzer;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAlias;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction$;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MapFromEntries;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.RuntimeReplaceable;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * Resolves {@code spark.name(...)} with the session's analyzer, as it would {@code SELECT
 * name(arg1, ...)} of a table without rows. Constants stand in the call as literals, since some
 * functions need them so. The language's settings apply: ANSI mode, and the time zone UTC.
 */
public final class SessionFunctions implements EngineFunctions {
  /**
   * The language has no 32-bit ints and no maps, and Spark does not always convert to them. So a
   * call that it refuses is tried again with such arguments.
   */
  private static final List<UnaryOperator<Expression>> SPELLINGS =
      List.of(
          argument -> argument,
          SessionFunctions::asSmallInt,
          SessionFunctions::asMap,
          argument -> asMap(asSmallInt(argument)));

  private final Sessions sessions;

  public SessionFunctions(Sessions sessions) {
    this.sessions = sessions;
  }

  @Override
  public Optional<Resolved> resolve(String name, List<Expr> arguments) {
    return sessions.withLanguageRules(() -> find(name, arguments));
  }

  @Override
  public List<String> names() {
    return Scala.list(sessions.user().sessionState().functionRegistry().listFunction()).stream()
        .map(FunctionIdentifier::funcName)
        .sorted()
        .toList();
  }

  private Optional<Resolved> find(String name, List<Expr> arguments) {
    List<Attribute> parameters = new ArrayList<>();
    List<Expression> values = new ArrayList<>();
    for (Expr argument : arguments) {
      DataType type =
          argument.type() == Type.Primitive.UNKNOWN
              ? DataTypes.NullType
              : LanguageTypes.of(argument.type());
      Attribute parameter = Catalyst.attribute("arg" + (values.size() + 1), type, true);
      parameters.add(parameter);
      values.add(constant(argument).orElse(parameter));
    }
    List<String> complaints = new ArrayList<>();
    for (UnaryOperator<Expression> spelling : SPELLINGS) {
      LogicalPlan plan;
      try {
        plan = analyze(name, values.stream().map(spelling).toList(), parameters);
      } catch (Exception e) {
        // Scala's code throws checked exceptions too, and a function's builder may throw anything.
        complaints.add(e instanceof AnalysisException a ? a.getSimpleMessage() : e.getMessage());
        continue;
      }
      Expression template = template(name, plan, parameters);
      return Optional.of(
          new SessionFunction(name, LanguageTypes.typeOf(template.dataType()), template));
    }
    if (!sessions.user().catalog().functionExists("`" + name.replace("`", "``") + "`")) {
      return Optional.empty();
    }
    throw new Refusal(
        "spark.%s cannot be called with %s: %s"
            .formatted(
                name,
                arguments.stream().map(x -> x.type().toString()).collect(joining(", ", "(", ")")),
                String.valueOf(complaints.get(0)).lines().findFirst().orElse("")));
  }

  private Optional<Expression> constant(Expr argument) {
    if (argument.type() == Type.Primitive.UNKNOWN) {
      return Optional.of(new Literal(null, DataTypes.NullType));
    }
    return ConstantTerms.of(argument)
        .map(new CatalystTerms(Map.of(), sessions)::of)
        .filter(Expression::foldable);
  }

  private LogicalPlan analyze(String name, List<Expression> arguments, List<Attribute> columns) {
    Expression call =
        UnresolvedFunction$.MODULE$.apply(name, Scala.seq(arguments), /* isDistinct= */ false);
    LogicalPlan query =
        new Project(
            Scala.seq(List.of(new UnresolvedAlias(call, Option.empty()))),
            CatalystApi.local(columns, List.of()));
    Analyzer analyzer = sessions.user().sessionState().analyzer();
    LogicalPlan plan = analyzer.execute(query);
    analyzer.checkAnalysis(plan);
    return plan;
  }

  private static Expression template(String name, LogicalPlan plan, List<Attribute> parameters) {
    if (plan.containsPattern(TreePattern.GENERATE())) {
      throw new Refusal(
          "spark.%s is a generator, but only a function of one row can be called; use 'for'"
              .formatted(name));
    } else if (plan.exists(part -> !(part instanceof Project || part instanceof LocalRelation))) {
      throw new Refusal(
          "spark.%s is an aggregate, but only a function of one row can be called".formatted(name));
    } else if (plan.containsPattern(TreePattern.PLAN_EXPRESSION())) {
      throw new Refusal("spark.%s has a subquery, so a program cannot call it".formatted(name));
    }
    Map<ExprId, Expression> values = new HashMap<>();
    for (Attribute parameter : parameters) {
      values.put(parameter.exprId(), new BoundReference(values.size(), parameter.dataType(), true));
    }
    define(plan, values);
    Expression call = Objects.requireNonNull(values.get(plan.output().head().exprId()));
    // Spark fixes the clock for one query, but a program may be many, and may compute a row twice.
    if (!call.deterministic() || call.containsPattern(TreePattern.CURRENT_LIKE())) {
      throw new Refusal(
          "spark.%s is not deterministic; pass its value as a parameter, or in an input"
              .formatted(name));
    }
    return call;
  }

  /** Adds the value of each column. A function written in SQL has several projections. */
  private static void define(LogicalPlan plan, Map<ExprId, Expression> values) {
    if (plan instanceof Project project) {
      define(project.child(), values);
      for (NamedExpression column : Scala.list(project.projectList())) {
        if (column instanceof Alias alias) {
          values.put(alias.exprId(), expand(alias.child(), values));
        }
      }
    }
  }

  /** Also makes now the replacements that Spark would make later, under the session's settings. */
  private static Expression expand(Expression part, Map<ExprId, Expression> values) {
    if (part instanceof Attribute column) {
      return values.getOrDefault(column.exprId(), part);
    }
    return part instanceof RuntimeReplaceable replaceable
        ? expand(replaceable.replacement(), values)
        : part.mapChildren(child -> expand(child, values));
  }

  private static Expression asSmallInt(Expression argument) {
    return argument.dataType().equals(DataTypes.LongType)
        ? CatalystNodes.deferFailure(CatalystNodes.cast(argument, DataTypes.IntegerType))
        : argument;
  }

  private static Expression asMap(Expression argument) {
    return argument.dataType() instanceof ArrayType array
            && array.elementType() instanceof StructType entry
            && List.of(entry.fieldNames()).equals(List.of("key", "value"))
        ? new MapFromEntries(argument)
        : argument;
  }
}
