package dev.nestedparquet.bridge.internal.catalyst;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.bridge.internal.local.BatchStrategy;
import dev.nestedparquet.bridge.internal.local.BroadcastBesideLocal;
import dev.nestedparquet.bridge.internal.local.LocalStrategy;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.bridge.internal.local.SplitHeavyKeys;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Settings;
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
  private final SparkSession user;
  private final SparkSession main;
  private final SQLConf languageRules;
  private final Localities localities = new Localities();

  public Sessions(org.apache.spark.sql.SparkSession user) {
    this.user = FileSet.classic(user);
    main = cloneOf(this.user);
    List<Rule<LogicalPlan>> rules = new ArrayList<>(List.of(new BroadcastBesideLocal(localities)));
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
            "org.apache.spark.sql.catalyst.optimizer.ReorderAssociativeOperator," + excluded);
    main.conf().set("spark.sql.crossJoin.enabled", true);

    languageRules = main.sessionState().conf().clone();
    languageRules.setConfString("spark.sql.ansi.enabled", "true");
    languageRules.setConfString("spark.sql.decimalOperations.allowPrecisionLoss", "true");
    languageRules.setConfString("spark.sql.datetime.java8API.enabled", "true");
  }

  /**
   * Clones the session, without artifact isolation if it has no artifacts. An isolated session has
   * its own class loader, and so compiles all generated code anew. Spark reads the setting while it
   * clones, so the first clone takes the setting and the second obeys it.
   */
  private static SparkSession cloneOf(SparkSession user) {
    SparkSession clone = user.cloneSession();
    if (Files.exists(user.artifactManager().artifactPath())) {
      return clone;
    }
    clone.conf().set("spark.sql.artifact.isolation.enabled", false);
    return clone.cloneSession();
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

  AggregateFunction function(String name, Expression argument) {
    return (AggregateFunction)
        org.apache.spark.sql.catalyst.analysis.FunctionRegistry.builtin()
            .lookupFunction(new FunctionIdentifier(name), seq(List.of(argument)));
  }
}
