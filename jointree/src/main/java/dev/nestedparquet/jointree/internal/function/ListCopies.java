package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;

/** The functions on lists whose results cannot borrow from their arguments. */
final class ListCopies {
  private ListCopies() {}

  static Step list(Invocation call) {
    List<Vector> values = call.arguments();
    return new ListStep(call, 0, List.of()) {
      @Override
      Vector compute(Vector out) {
        for (int slot = 0; slot < size; slot++) {
          long list = out.addElements(values.size());
          out.values()[slot] = list;
          for (int i = 0; i < values.size(); i++) {
            out.elements().set(Vector.start(list) + i, values.get(i), rows[slot]);
          }
        }
        return out;
      }
    };
  }

  static Step empty(Invocation call) {
    return count -> Arrays.fill(call.start(count).values(), 0, count, Vector.reference(0, 0));
  }

  static Step join(Invocation call) {
    boolean replacesNulls = call.arguments().size() > 2;
    return new ListStep(call) {
      @Override
      Vector compute(Vector out) {
        Vector texts = lists.elements();
        for (int slot = 0; slot < size; slot++) {
          int first = out.storedBytes();
          boolean isFirst = true;
          for (int place = start(slot), end = end(slot); place < end; place++) {
            boolean isNull = texts.nulls()[place];
            if (!isNull || replacesNulls) {
              if (!isFirst) {
                append(call.argument(1), rows[slot], out);
              }
              append(isNull ? call.argument(2) : texts, isNull ? rows[slot] : place, out);
              isFirst = false;
            }
          }
          out.values()[slot] = Vector.reference(first, out.storedBytes() - first);
        }
        return out;
      }
    };
  }

  private static void append(Vector texts, int row, Vector out) {
    long text = texts.values()[row];
    out.store(texts.bytes(), Vector.start(text), Vector.length(text));
  }
}
