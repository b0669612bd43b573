package dev.nestedparquet.spark.internal.rewrite;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Lets Catalyst's expressions speak of places in the files: each has an attribute that stands in
 * for it, until {@link Lowering} finds out how it is used.
 */
final class Places {
  private final Map<ExprId, Place> places = new HashMap<>();
  private final Map<Place, Attribute> standIns = new HashMap<>();

  Expression standIn(Place place) {
    return standIns.computeIfAbsent(
        place,
        key -> {
          Attribute standIn =
              Catalyst.attribute(place.path().toString(), place.type(), place.nullable());
          places.put(standIn.exprId(), place);
          return standIn;
        });
  }

  /** The place that an expression stands in for; null for any other. */
  @Nullable Place of(Expression resolved) {
    return resolved instanceof Attribute attribute ? places.get(attribute.exprId()) : null;
  }

  /** Whether an expression reads a struct, list or map of the files. */
  boolean readsNested(Expression expression) {
    return expression.exists(part -> of(part) != null && Catalyst.isNested(part.dataType()));
  }

  /** Follows the field accesses at the top of an expression as far as the struct is known. */
  Expression resolve(Expression expression) {
    if (!(expression instanceof GetStructField access)) {
      return expression;
    }
    Expression struct = resolve(access.child());
    Place place = of(struct);
    if (place != null) {
      return standIn(place.field(((StructType) place.type()).fields()[access.ordinal()]));
    }
    if (struct instanceof CreateNamedStruct built) {
      return resolve(built.valExprs().apply(access.ordinal()));
    }
    if (struct instanceof If choice) {
      return new If(
          choice.predicate(),
          resolve(field(choice.trueValue(), access.ordinal())),
          resolve(field(choice.falseValue(), access.ordinal())));
    }
    return Catalyst.isNullLiteral(struct)
        ? Catalyst.nullOf(access.dataType())
        : new GetStructField(struct, access.ordinal(), access.name());
  }

  static Expression field(Expression struct, int ordinal) {
    return new GetStructField(struct, ordinal, Option.empty());
  }
}
