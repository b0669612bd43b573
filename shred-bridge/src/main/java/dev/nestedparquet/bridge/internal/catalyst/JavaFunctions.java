package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Classic;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.expressions.Aggregator;
import org.apache.spark.sql.expressions.UserDefinedAggregator;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Runs functions and aggregates that are written in Java. Their values travel in rows. */
final class JavaFunctions {
  private JavaFunctions() {}

  static Expression call(Sessions sessions, ScalarFunction function, List<Expression> arguments) {
    UDF1<Row, @Nullable Object> body =
        row -> row.anyNull() ? null : function.body().apply(fields(row));
    List<String> names = IntStream.range(0, arguments.size()).mapToObj(i -> "_" + i).toList();
    return Classic.call(
        sessions.main(),
        functions.udf(body, LanguageTypes.of(function.result())).withName(function.name()),
        Conformance.struct(names, arguments));
  }

  static Expression product(Expression value, Type type) {
    return aggregate(product(type), value);
  }

  static AggregateFunction product(Type type) {
    return type == Type.Primitive.INT
        ? new AggregateFunction(
            "product", type, 1L, (a, b) -> Math.multiplyExact((Long) a, (Long) b))
        : new AggregateFunction("product", type, 1.0, (a, b) -> (Double) a * (Double) b);
  }

  /** The aggregate of an array's elements. */
  static Expression fold(Sessions sessions, AggregateFunction function, Expression array) {
    UDF1<Row, Object> body =
        row -> {
          Object total = function.zero();
          for (Object element : row.getList(0)) {
            total = element == null ? total : function.merge().apply(total, fromSpark(element));
          }
          return toSpark(total);
        };
    return Classic.call(
        sessions.main(),
        functions.udf(body, LanguageTypes.of(function.type())).withName(function.name()),
        Conformance.struct(List.of("elements"), List.of(array)));
  }

  static Expression aggregate(AggregateFunction function, Expression value) {
    Encoder<Row> encoder =
        Encoders.row(new StructType().add("value", LanguageTypes.of(function.type())));
    UserDefinedAggregator<Row, Row, Row> aggregator =
        (UserDefinedAggregator<Row, Row, Row>)
            functions.udaf(new Merging(function, encoder), encoder).withName(function.name());
    return Conformance.field(CatalystApi.aggregator(aggregator, value), 0);
  }

  private static List<Object> fields(Row row) {
    return IntStream.range(0, row.size()).mapToObj(i -> fromSpark(row.get(i))).toList();
  }

  /** Spark shifts old times into the Julian calendar of java.sql, so Spark must shift them back. */
  private static Object fromSpark(Object value) {
    if (value instanceof java.sql.Date date) {
      return LocalDate.ofEpochDay(DateTimeUtils.fromJavaDate(date));
    } else if (value instanceof java.sql.Timestamp timestamp) {
      return DateTimeUtils.microsToInstant(DateTimeUtils.fromJavaTimestamp(timestamp));
    }
    return value instanceof Row row ? fields(row) : value;
  }

  private static Object toSpark(Object value) {
    return value instanceof List<?> fields
        ? RowFactory.create(fields.stream().map(JavaFunctions::toSpark).toArray())
        : value;
  }

  /** Merges rows of one value each. */
  private static final class Merging extends Aggregator<Row, Row, Row> {
    private static final long serialVersionUID = 1;

    private final AggregateFunction function;
    private final Encoder<Row> encoder;

    Merging(AggregateFunction function, Encoder<Row> encoder) {
      this.function = function;
      this.encoder = encoder;
    }

    @Override
    public Row zero() {
      return RowFactory.create(toSpark(function.zero()));
    }

    @Override
    public Row reduce(Row total, Row value) {
      return merge(total, value);
    }

    @Override
    public Row merge(Row left, Row right) {
      if (right.isNullAt(0)) {
        return left;
      }
      Object merged = function.merge().apply(fromSpark(left.get(0)), fromSpark(right.get(0)));
      return RowFactory.create(toSpark(merged));
    }

    @Override
    public Row finish(Row total) {
      return total;
    }

    @Override
    public Encoder<Row> bufferEncoder() {
      return encoder;
    }

    @Override
    public Encoder<Row> outputEncoder() {
      return encoder;
    }
  }
}
