package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds structs and takes them apart. Neither copies a field. */
final class Structs {
  private Structs() {}

  static FieldType structType(List<FieldType> arguments, @Nullable FieldType wanted) {
    List<Field> fields = new ArrayList<>();
    for (FieldType type : arguments.subList(1, arguments.size())) {
      fields.add(new Field("_" + fields.size(), type));
    }
    return new FieldType.Struct(fields);
  }

  static @Nullable FieldType fieldType(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.get(0) instanceof FieldType.Struct ? wanted : null;
  }

  static Step struct(Invocation call) {
    Vector out = call.result();
    Vector absent = new Vector(ScalarType.BOOLEAN, 0);
    List<Vector> fields = call.arguments().subList(1, call.arguments().size());
    return count -> {
      absent.reset();
      absent.ensureCapacity(count);
      long[] present = call.argument(0).values();
      for (int i = 0; i < count; i++) {
        if (present[i] == 0) {
          absent.setNull(i);
        }
      }
      out.shareStruct(absent, fields);
    };
  }

  static Step field(Invocation call) {
    int index = (int) call.argument(1).values()[0];
    return count -> call.result().share(call.argument(0).field(index));
  }
}
