package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The signatures of functions on lists. A map counts as a list of pairs, and a lambda's type is
 * that of its body. Results are typed after the arguments, so that what is void in those stays
 * void.
 */
final class ListSignatures {
  private ListSignatures() {}

  static @Nullable FieldType size(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) == null ? null : ScalarType.INT;
  }

  static @Nullable FieldType subscript(List<FieldType> arguments, @Nullable FieldType wanted) {
    return areIntegers(arguments.subList(1, 2)) ? element(arguments.get(0)) : null;
  }

  static @Nullable FieldType slice(List<FieldType> arguments, @Nullable FieldType wanted) {
    return areIntegers(arguments.subList(1, 3)) && element(arguments.get(0)) != null
        ? arguments.get(0)
        : null;
  }

  static @Nullable FieldType field(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) instanceof FieldType.Struct ? wanted : null;
  }

  static @Nullable FieldType mapValue(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) instanceof FieldType.Struct pair
            && isPair(pair)
            && pair.fields().get(0).type().equals(arguments.get(1))
        ? pair.fields().get(1).type()
        : null;
  }

  static @Nullable FieldType toMap(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) instanceof FieldType.Struct pair && isPair(pair)
        ? arguments.get(0)
        : null;
  }

  static @Nullable FieldType contains(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.get(1).equals(scalar(arguments, wanted)) ? ScalarType.BOOLEAN : null;
  }

  static @Nullable FieldType position(List<FieldType> arguments, @Nullable FieldType wanted) {
    return contains(arguments, wanted) == null ? null : ScalarType.BIGINT;
  }

  /** One of a list's elements, which can be compared. */
  static @Nullable FieldType scalar(List<FieldType> arguments, @Nullable FieldType wanted) {
    FieldType element = element(arguments.get(0));
    return element != null && isComparable(element) ? element : null;
  }

  /** Some of a list's elements, which can be compared. */
  static @Nullable FieldType scalars(List<FieldType> arguments, @Nullable FieldType wanted) {
    return scalar(arguments, wanted) == null ? null : arguments.get(0);
  }

  static @Nullable FieldType quantifier(List<FieldType> arguments, @Nullable FieldType wanted) {
    return filter(arguments, wanted) == null ? null : ScalarType.BOOLEAN;
  }

  static @Nullable FieldType filter(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) != null && lambda(arguments).equals(ScalarType.BOOLEAN)
        ? arguments.get(0)
        : null;
  }

  static @Nullable FieldType transform(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) == null ? null : ListTypes.listOf(arguments.get(1));
  }

  /** The caller chooses the accumulator's type, which the lambda's first parameter has too. */
  static @Nullable FieldType fold(List<FieldType> arguments, @Nullable FieldType wanted) {
    return wanted != null
            && element(arguments.get(0)) != null
            && Signatures.union(wanted, arguments.get(1)) != null
            && Signatures.union(wanted, lambda(arguments)) != null
        ? wanted
        : null;
  }

  static FieldType finish(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.get(2);
  }

  static @Nullable FieldType flatten(List<FieldType> arguments, @Nullable FieldType wanted) {
    return element(arguments.get(0)) instanceof FieldType.Repeated inner ? inner : null;
  }

  static @Nullable FieldType zip(List<FieldType> arguments, @Nullable FieldType wanted) {
    List<Field> fields = new ArrayList<>();
    for (FieldType list : arguments) {
      FieldType element = element(list);
      if (element == null) {
        return null;
      }
      fields.add(new Field("_" + fields.size(), element));
    }
    return fields.isEmpty() ? null : ListTypes.listOf(new FieldType.Struct(fields));
  }

  static @Nullable FieldType list(List<FieldType> arguments, @Nullable FieldType wanted) {
    FieldType element = arguments.isEmpty() ? null : ListTypes.VOID;
    for (FieldType argument : arguments) {
      element = element == null ? null : Signatures.union(element, argument);
    }
    return element == null ? null : ListTypes.listOf(element);
  }

  static @Nullable FieldType empty(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.isEmpty() ? ListTypes.listOf(ListTypes.VOID) : null;
  }

  static @Nullable FieldType join(List<FieldType> arguments, @Nullable FieldType wanted) {
    return ScalarType.STRING.equals(element(arguments.get(0)))
        ? Signatures.alike(arguments.subList(1, arguments.size()), ScalarType.STRING::equals)
        : null;
  }

  private static FieldType lambda(List<FieldType> arguments) {
    return arguments.get(arguments.size() - 1);
  }

  private static @Nullable FieldType element(FieldType type) {
    return type instanceof FieldType.Repeated list ? ListTypes.element(list) : null;
  }

  private static boolean isPair(FieldType.Struct struct) {
    return struct.fields().size() == 2 && isComparable(struct.fields().get(0).type());
  }

  private static boolean isComparable(FieldType type) {
    return type instanceof ScalarType && !ListTypes.isVoid(type);
  }

  private static boolean areIntegers(List<FieldType> types) {
    return types.stream()
        .allMatch(type -> type instanceof ScalarType scalar && scalar.isIntegral());
  }
}
