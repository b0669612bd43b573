package dev.nestedparquet.spark.internal;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.util.Properties;

/**
 * Tells whether this jar is the one for the running Spark. This class, and its callers up to the
 * call, must load on any Spark and any Scala.
 */
public final class JarCheck {
  /** The releases of Spark that have a jar, each with its Scala. */
  private static final List<String> JARS =
      List.of("3.5_2.12", "4.0_2.13", "4.1_2.13", "4.2_2.13", "4.3_2.13");

  private static final Logger LOG = LoggerFactory.getLogger(JarCheck.class);
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private JarCheck() {}

  /** Whether the jar fits. If not, the first call logs a warning. */
  public static boolean fitsOrWarns() {
    Optional<String> mismatch = mismatch();
    if (mismatch.isPresent() && !WARNED.getAndSet(true)) {
      LOG.warn("{} Until then, the extension does nothing.", mismatch.get());
    }
    return mismatch.isEmpty();
  }

  /** Fails unless the jar fits. */
  public static void require() {
    Optional<String> mismatch = mismatch();
    if (mismatch.isPresent()) {
      throw new NestedParquetException(Code.UNSUPPORTED, mismatch.get());
    }
  }

  private static Optional<String> mismatch() {
    return mismatch(
        org.apache.spark.package$.MODULE$.SPARK_VERSION(), Properties.versionNumberString());
  }

  /** Takes whole versions, to which a vendor may have added. */
  static Optional<String> mismatch(String spark, String scala) {
    // These two are constants, so their classes are not loaded.
    String ours = SparkRelease.NAME + "_" + Scala.RELEASE;
    String wanted = release(spark) + "_" + release(scala);
    if (wanted.equals(ours)) {
      return Optional.empty();
    }
    return Optional.of(
        "The jar nested-parquet-spark-%s does not fit Spark %s with Scala %s: %s."
            .formatted(
                ours,
                spark,
                release(scala),
                JARS.contains(wanted)
                    ? "use nested-parquet-spark-" + wanted + " in its place"
                    : "that needs a nested-parquet-spark-"
                        + wanted
                        + ", which this version of nested-parquet does not have"));
  }

  private static String release(String version) {
    return version.replaceFirst("^(\\d+\\.\\d+).*", "$1");
  }
}
