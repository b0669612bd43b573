package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.nrc.testing.Ddl;
import dev.nestedparquet.nrc.testing.RandomData;
import dev.nestedparquet.nrc.testing.RandomPrograms;
import dev.nestedparquet.nrc.testing.RandomPrograms.Forms;
import dev.nestedparquet.nrc.testing.RandomPrograms.Sample;
import dev.nestedparquet.nrc.testing.Table;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Holds both strategies against the interpreter, on random programs and data. {@code
 * -Dseeds=FIRST..END} tries other seeds, and {@code -Dforms=CORE,LOOPS} picks parts of the
 * language.
 */
class DifferentialTest {
  private static final int SEEDS_PER_DATA = 30;

  /** There are five, so that they meet every one of the programs' six shapes. */
  private static final List<Given> WAYS =
      List.of(Given.PARQUET, Given.DATA_FRAME, Given.PARQUET, Given.RESULT, Given.STORED);

  /** Within these, a task runs all groups of a loop, some of them, or none. */
  private static final List<String> LOOP_LIMITS =
      List.of("256m", "4k", "0", "256m", "12k", "256m", "256m", "2k", "256m", "6k", "256m");

  private static final Map<String, String> FOLDERS = new HashMap<>();
  private static final SparkSession NO_BROADCASTS = withoutBroadcasts();
  private static final SparkSession SKEWED = withTinyTasks();

  /** How a program gets its inputs. */
  private enum Given {
    PARQUET,
    DATA_FRAME,
    RESULT,
    STORED
  }

  static Stream<Arguments> seeds() {
    return Stream.of(System.getProperty("forms", "CORE,QUERIES,LOOPS").split(","))
        .map(Forms::valueOf)
        .flatMap(forms -> seedsOf(forms).mapToObj(seed -> Arguments.of(forms, seed)));
  }

  /** The core meets each of the six shapes; the other forms take far longer to plan. */
  private static IntStream seedsOf(Forms forms) {
    String range = System.getProperty("seeds", forms == Forms.CORE ? "0..6" : "0..3");
    int[] ends = Stream.of(range.split("\\.\\.")).mapToInt(Integer::parseInt).toArray();
    return IntStream.range(ends[0], ends[1]);
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("seeds")
  void agreesWithTheInterpreter(Forms forms, int seed) {
    int dataSeed = seed / SEEDS_PER_DATA;
    Map<String, Table> inputs = RandomData.inputs(dataSeed);
    Sample sample = RandomPrograms.sample(seed, forms, inputs);
    Given given = WAYS.get(seed % WAYS.size());
    // Inputs this small are otherwise always broadcast.
    SparkSession spark =
        seed % 7 < 2 ? NO_BROADCASTS : seed % 7 == 2 ? SKEWED : TestSpark.session();
    if (forms == Forms.LOOPS) {
      spark = Classic.cloneOf(spark);
      spark.conf().set(Settings.LOCAL_LOOPS, LOOP_LIMITS.get(seed % LOOP_LIMITS.size()));
    }
    Nrc nrc = Nrc.on(spark);
    for (Map.Entry<String, Table> input : inputs.entrySet()) {
      nrc = bind(nrc, given, input.getKey(), frame(spark, input.getValue()), dataSeed);
    }

    for (Strategy strategy : Strategy.values()) {
      String title =
          "%s seed %d, %s, from %s:%n%s%n"
              .formatted(forms, seed, strategy, given, sample.program());
      List<Object> rows;
      try (Result result = nrc.strategy(strategy).run(sample.program())) {
        rows = TestSpark.rows(result);
      } catch (Exception failure) {
        throw new AssertionError(title + "failed: " + failure, failure);
      }
      assertThat(sample.expected().matches(rows))
          .withFailMessage(() -> title + "gave " + rows + "\nnot  " + sample.expected().rows())
          .isTrue();
    }
  }

  private static Nrc bind(Nrc nrc, Given given, String name, Dataset<Row> rows, int dataSeed) {
    Result identity =
        partlyNested(Nrc.on(rows.sparkSession()).input(name, rows).run(name), dataSeed);
    return switch (given) {
      case DATA_FRAME -> nrc.input(name, rows);
      case RESULT -> nrc.input(name, identity);
      case PARQUET, STORED ->
          nrc.input(
              name,
              FOLDERS.computeIfAbsent(
                  given + "-" + name + "-" + dataSeed,
                  key -> {
                    String folder = TestSpark.folder(key).toString();
                    if (given == Given.STORED) {
                      identity.writeShredded(folder);
                    } else {
                      rows.write().parquet(folder);
                    }
                    return folder;
                  }));
    };
  }

  /** Keeps a third of the inner bags nested. The seed picks which. */
  private static Result partlyNested(Result result, int seed) {
    return result.keepNested(
        Shredding.whole(result.type()).relations().keySet().stream()
            .filter(path -> !path.isEmpty() && Math.floorMod(path.hashCode() + seed, 3) == 0)
            .map(path -> new FieldPath(path).toString())
            .toArray(String[]::new));
  }

  private static SparkSession withoutBroadcasts() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    return spark;
  }

  /** Beside such tasks, ordinary keys and records are heavy. */
  private static SparkSession withTinyTasks() {
    SparkSession spark = withoutBroadcasts();
    spark.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "80b");
    spark.conf().set("spark.sql.files.maxPartitionBytes", "100b");
    return spark;
  }

  private static Dataset<Row> frame(SparkSession spark, Table table) {
    Type.Tuple type = (Type.Tuple) table.type().element();
    List<Row> rows = table.rows().stream().map(row -> (Row) forSpark(row, type)).toList();
    return spark.createDataFrame(rows, StructType.fromDDL(Ddl.of(type)));
  }

  private static Object forSpark(Object value, Type type) {
    if (!(value instanceof List<?> parts)) {
      return value;
    } else if (type instanceof Type.Bag bag) {
      return CollectionConverters.asScala(
          parts.stream().map(element -> forSpark(element, bag.element())).toList());
    }
    List<Type.Field> fields = ((Type.Tuple) type).fields();
    return RowFactory.create(
        IntStream.range(0, fields.size())
            .mapToObj(i -> forSpark(parts.get(i), fields.get(i).type()))
            .toArray());
  }
}
