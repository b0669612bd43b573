package dev.nestedparquet.spark.differential;

import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** JVM functions for the queries, which count their calls. The tasks run in the tests' own JVM. */
final class UserFunctions {
  static final String NUMBER = "counted_number";
  static final String SIZE = "counted_size";
  static final String FAILING = "fails_for_two";

  private static final LongAdder CALLS = new LongAdder();

  private UserFunctions() {}

  static void register(SparkSession spark) {
    UDF1<Long, Long> number = x -> counted(x == null ? 0 : x % 7);
    UDF1<scala.collection.Seq<?>, Long> size = list -> counted(list == null ? -1 : list.size());
    UDF1<Long, Long> failing = x -> x == null ? 0 : 12 / (x - 2);
    spark.udf().register(NUMBER, number, DataTypes.LongType);
    spark.udf().register(SIZE, size, DataTypes.LongType);
    spark.udf().register(FAILING, failing, DataTypes.LongType);
  }

  /** The calls since the last time that this was asked. */
  static long takeCalls() {
    return CALLS.sumThenReset();
  }

  private static long counted(long result) {
    CALLS.increment();
    return result;
  }
}
