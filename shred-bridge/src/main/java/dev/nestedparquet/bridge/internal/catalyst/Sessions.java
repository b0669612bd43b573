package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.list;
import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.seq;

import dev.nestedparquet.bridge.internal.local.BatchStrategy;
import dev.nestedparquet.bridge.internal.local.BroadcastBesideLocal;
import dev.nestedparquet.bridge.internal.local.LocalStrategy;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.bridge.internal.local.SplitHeavyKeys;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Switches;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.internal.SQLConf;

/** The private clone of the user's session in which one program is planned. */
public final class Sessions {
  private final SparkSession main;
  private final SQLConf languageRules;
  private final Localities localities = new Localities();

  public Sessions(org.apache.spark.sql.SparkSession user) {
    main = cloneOf(FileSet.classic(user));
    List<Rule<LogicalPlan>> rules = new ArrayList<>(List.of(new BroadcastBesideLocal(localities)));
    if (Switches.isOn(main.sessionState().conf(), SplitHeavyKeys.ENABLED)) {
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
    // Both of these would let an overflow reach rows that the program keeps from it.
    main.conf().set("spark.sql.constraintPropagation.enabled", false);
    String excluded = main.conf().get("spark.sql.optimizer.excludedRules", "");
    main.conf()
        .set(
            "spark.sql.optimizer.excludedRules",
            "org.apache.spark.sql.catalyst.optimizer.ReorderAssociativeOperator," + excluded);
    main.conf().set("spark.sql.crossJoin.enabled", true);

    languageRules = main.sessionState().conf().clone();
    languageRules.setConfString("spark.sql.ansi.enabled", "true");
    languageRules.setConfString("spark.sql.decimalOperations.allowPrecisionLoss", "true");
    languageRules.setConfString("spark.sql.datetime.java8API.enabled", "true");
  }

  /**
   * Each session that isolates its artifacts has a class loader of its own, and so compiles and
   * warms up all generated code anew. One without artifacts has nothing to isolate. The setting is
   * read while cloning, which is why that is done twice.
   */
  private static SparkSession cloneOf(SparkSession user) {
    SparkSession clone = user.cloneSession();
    if (Files.exists(user.artifactManager().artifactPath())) {
      return clone;
    }
    clone.conf().set("spark.sql.artifact.isolation.enabled", false);
    return clone.cloneSession();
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

  /** Makes expressions that keep the language's rules, whatever session later runs them. */
  <T> T withLanguageRules(Supplier<T> body) {
    return SQLConf.withExistingConf(languageRules, body::get);
  }

  AggregateFunction function(String name, Expression argument) {
    return (AggregateFunction)
        org.apache.spark.sql.catalyst.analysis.FunctionRegistry.builtin()
            .lookupFunction(new FunctionIdentifier(name), seq(List.of(argument)));
  }
}
