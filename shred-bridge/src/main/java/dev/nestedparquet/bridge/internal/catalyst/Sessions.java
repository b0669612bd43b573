package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.bridge.internal.local.BatchStrategy;
import dev.nestedparquet.bridge.internal.local.KeepJoinsLocal;
import dev.nestedparquet.bridge.internal.local.LocalStrategy;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.bridge.internal.local.SplitHeavyKeys;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DecimalType;

/** The private clone of the user's session in which one program is planned. */
public final class Sessions {
  private static final String PRECISION_LOSS = "spark.sql.decimalOperations.allowPrecisionLoss";

  private final SparkSession user;
  private final SparkSession main;
  private final SQLConf languageRules;
  private final Localities localities = new Localities();

  public Sessions(SparkSession user) {
    this.user = user;
    main = Classic.cloneWithoutIsolation(user);
    List<Rule<LogicalPlan>> rules = new ArrayList<>(List.of(new KeepJoinsLocal(localities)));
    if (new Settings(main.sessionState().conf()).splitsHeavyKeys()) {
      rules.add(new SplitHeavyKeys(main, localities));
    }
    ExperimentalMethods planner = main.experimental();
    planner.extraStrategies_$eq(
        seq(
            FlatPlans.concat(
                List.of(new BatchStrategy(localities), new LocalStrategy(localities)),
                list(planner.extraStrategies()))));
    planner.extraOptimizations_$eq(
        seq(FlatPlans.concat(list(planner.extraOptimizations()), rules)));
    // Inferred filters could compute a term for rows that the program keeps from it, and reordered
    // arithmetic could overflow where the written order does not.
    main.conf().set("spark.sql.constraintPropagation.enabled", false);
    String excluded = main.conf().get("spark.sql.optimizer.excludedRules", "");
    main.conf()
        .set(
            "spark.sql.optimizer.excludedRules",
            "org.apache.spark.sql.catalyst.optimizer.InferFiltersFromGenerate,"
                + "org.apache.spark.sql.catalyst.optimizer.ReorderAssociativeOperator,"
                + excluded);
    main.conf().set("spark.sql.crossJoin.enabled", true);

    languageRules = main.sessionState().conf().clone();
    languageRules.setConfString("spark.sql.ansi.enabled", "true");
    languageRules.setConfString(PRECISION_LOSS, "true");
    languageRules.setConfString("spark.sql.session.timeZone", "UTC");
    // Otherwise some functions become expressions that only Spark's optimizer can take apart.
    languageRules.setConfString("spark.sql.alwaysInlineCommonExpr", "true");
    languageRules.setConfString("spark.sql.datetime.java8API.enabled", "true");
  }

  /** The session in which to look up names. A clone forgets the current catalog. */
  public SparkSession user() {
    return user;
  }

  /** The session of the result's data frames. */
  public SparkSession main() {
    return main;
  }

  public Localities localities() {
    return localities;
  }

  public Configuration hadoop() {
    return main.sessionState().newHadoopConf();
  }

  /**
   * Runs the body under the language's settings. Expressions capture them when they are made, and
   * so behave the same in any session.
   */
  <T> T withLanguageRules(Supplier<T> body) {
    return SQLConf.withExistingConf(languageRules, body::get);
  }

  /**
   * Refuses arithmetic that would get another type in this session than the language gives it.
   * Before 4.1, Spark finds a decimal's type anew for each copy of an expression.
   */
  Expression keepingType(Expression arithmetic) {
    SQLConf session = main.sessionState().conf();
    if (!session.decimalOperationsAllowPrecisionLoss()
        && arithmetic.dataType() instanceof DecimalType type
        && !SQLConf.withExistingConf(session, () -> arithmetic.clone().dataType()).equals(type)) {
      throw new NestedParquetException(
          Code.UNSUPPORTED,
          "This program rounds a decimal to 38 digits. Before Spark 4.1, that needs the setting "
              + PRECISION_LOSS
              + " to be true.");
    }
    return arithmetic;
  }

  AggregateFunction function(String name, Expression argument) {
    return (AggregateFunction)
        org.apache.spark.sql.catalyst.analysis.FunctionRegistry.builtin()
            .lookupFunction(new FunctionIdentifier(name), seq(List.of(argument)));
  }
}
