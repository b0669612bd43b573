package dev.nestedparquet.spark;

import dev.nestedparquet.spark.internal.JarCheck;
import dev.nestedparquet.spark.internal.keyjoin.JoinNodesInScan;
import dev.nestedparquet.spark.internal.rewrite.FinishInOneTask;
import dev.nestedparquet.spark.internal.rewrite.PlanScans;
import dev.nestedparquet.spark.internal.rewrite.ReduceListsEarly;
import dev.nestedparquet.spark.internal.sql.ExtensionPart;
import dev.nestedparquet.spark.internal.sql.NestedFunction;
import java.util.ServiceLoader;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.runtime.BoxedUnit;

/**
 * Runs existing {@code explode} queries over Parquet on the join tree, and adds the table functions
 * {@code nested(...)} and {@code nrc(...)}. Name this class in {@code spark.sql.extensions}.
 */
public final class NestedParquetExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    if (JarCheck.fitsOrWarns()) {
      Rules.register(extensions);
    }
    return BoxedUnit.UNIT;
  }

  /** A class of its own, which the JVM does not link on a Spark that the jar is not for. */
  private static final class Rules {
    static void register(SparkSessionExtensions extensions) {
      NestedFunction.register(extensions);
      // These rules run once, before Spark prunes the columns of each relation.
      extensions.injectPreCBORule(session -> new JoinNodesInScan());
      extensions.injectPreCBORule(session -> new ReduceListsEarly());
      extensions.injectPlannerStrategy(session -> new PlanScans(PlanScans.Reach.ALL_PARQUET));
      ServiceLoader.load(ExtensionPart.class, ExtensionPart.class.getClassLoader())
          .forEach(part -> part.register(extensions));
      extensions.injectRuntimeOptimizerRule(session -> new FinishInOneTask());
    }
  }
}
