package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The signatures that several functions share. */
final class Signatures {
  private Signatures() {}

  /**
   * Takes arguments of just these kinds. INT stands for a smaller integer too, and TIMESTAMP for
   * either.
   */
  static Signature of(ScalarType.Kind result, ScalarType.Kind... parameters) {
    return (arguments, wanted) -> {
      if (arguments.size() != parameters.length
          || !IntStream.range(0, parameters.length)
              .allMatch(i -> is(arguments.get(i), parameters[i]))) {
        return null;
      }
      return is(wanted, result) ? wanted : ScalarType.of(result);
    };
  }

  private static boolean is(@Nullable FieldType type, ScalarType.Kind kind) {
    return type instanceof ScalarType scalar
        && switch (scalar.kind()) {
          case TINYINT, SMALLINT -> kind == ScalarType.Kind.INT;
          case TIMESTAMP_NTZ -> kind == ScalarType.Kind.TIMESTAMP;
          default -> kind == scalar.kind();
        };
  }

  static @Nullable FieldType scalars(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, type -> true);
  }

  static @Nullable FieldType texts(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType.STRING::equals);
  }

  static @Nullable FieldType split(List<FieldType> arguments, @Nullable FieldType wanted) {
    return texts(arguments, wanted) == null ? null : ListTypes.listOf(ScalarType.STRING);
  }

  static @Nullable FieldType floatingTest(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType::isFloatingPoint) == null ? null : ScalarType.BOOLEAN;
  }

  static @Nullable FieldType test(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.size() == 1 ? ScalarType.BOOLEAN : null;
  }

  static @Nullable FieldType comparison(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, type -> true) == null ? null : ScalarType.BOOLEAN;
  }

  static @Nullable FieldType logical(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType.BOOLEAN::equals);
  }

  static @Nullable FieldType textTest(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType.STRING::equals) == null ? null : ScalarType.BOOLEAN;
  }

  static @Nullable FieldType numeric(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, type -> type.isIntegral() || type.isFloatingPoint());
  }

  static @Nullable FieldType doubles(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType.DOUBLE::equals);
  }

  static @Nullable FieldType longs(List<FieldType> arguments, @Nullable FieldType wanted) {
    return alike(arguments, ScalarType.BIGINT::equals);
  }

  static @Nullable FieldType widening(List<FieldType> arguments, @Nullable FieldType wanted) {
    return numeric(arguments, wanted) instanceof ScalarType from
            && wanted instanceof ScalarType to
            && (to.equals(ScalarType.DOUBLE)
                || (from.isIntegral() && to.isIntegral() && from.kind().compareTo(to.kind()) < 0))
        ? to
        : null;
  }

  static @Nullable FieldType choice(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.get(0).equals(ScalarType.BOOLEAN)
        ? common(arguments.subList(1, 3), wanted)
        : null;
  }

  static @Nullable FieldType common(List<FieldType> arguments, @Nullable FieldType wanted) {
    return union(arguments.get(0), arguments.get(1));
  }

  /** The one scalar type of all the arguments, if they have one and it passes a test. */
  static @Nullable ScalarType alike(List<FieldType> arguments, Predicate<ScalarType> test) {
    return arguments.get(0) instanceof ScalarType first
            && test.test(first)
            && arguments.stream().allMatch(first::equals)
        ? first
        : null;
  }

  /** The type that holds values of both. They may differ only in names, and in what is void. */
  static @Nullable FieldType union(FieldType left, FieldType right) {
    if (left.equals(right) || ListTypes.isVoid(right)) {
      return left;
    } else if (ListTypes.isVoid(left)) {
      return right;
    } else if (left instanceof FieldType.Repeated one
        && right instanceof FieldType.Repeated other) {
      FieldType element = union(ListTypes.element(one), ListTypes.element(other));
      if (element == null) {
        return null;
      }
      return Stream.of(one, other)
          .filter(list -> ListTypes.element(list).equals(element))
          .findFirst()
          .orElseGet(() -> ListTypes.listOf(element));
    } else if (left instanceof FieldType.Struct one
        && right instanceof FieldType.Struct other
        && one.fields().size() == other.fields().size()) {
      List<Field> fields = new ArrayList<>();
      for (Field field : one.fields()) {
        FieldType type = union(field.type(), other.fields().get(fields.size()).type());
        if (type == null) {
          return null;
        }
        fields.add(new Field(field.name(), type));
      }
      return new FieldType.Struct(fields);
    }
    return null;
  }
}
