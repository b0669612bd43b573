package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Strings joined into one. */
final class Concatenation implements Step {
  private final Invocation call;
  private final Vector out;
  private final @Nullable Vector separator;
  private final Vector[] parts;
  private final Vector[] arguments;

  private Concatenation(Invocation call, @Nullable Vector separator, List<Vector> parts) {
    this.call = call;
    this.out = call.result();
    this.arguments = call.arguments().toArray(Vector[]::new);
    this.separator = separator;
    this.parts = parts.toArray(Vector[]::new);
  }

  static Step plain(Invocation call) {
    return new Concatenation(call, null, call.arguments());
  }

  static Step separated(Invocation call) {
    return new Concatenation(
        call, call.argument(0), call.arguments().subList(1, call.arguments().size()));
  }

  @Override
  public void run(int count) {
    boolean[] nulls = (separator == null ? call.startWithNulls(count) : call.start(count)).nulls();
    for (int i = 0; i < count; i++) {
      if (nulls[i] || (separator != null && separator.nulls()[i])) {
        out.setNull(i);
      } else {
        out.values()[i] = KernelLoops.repeats(arguments, i - 1, i) ? out.values()[i - 1] : join(i);
      }
    }
  }

  /** Each of many rows may get its own copy of an ancestor's long string. */
  @Override
  public long builtBytes() {
    return out.storedBytes();
  }

  private long join(int row) {
    int start = out.storedBytes();
    boolean isFirst = true;
    for (Vector part : parts) {
      if (!part.nulls()[row]) {
        if (separator != null && !isFirst) {
          append(separator, row);
        }
        append(part, row);
        isFirst = false;
      }
    }
    return Vector.reference(start, out.storedBytes() - start);
  }

  private void append(Vector text, int row) {
    out.store(text.bytes(), Vector.start(text.values()[row]), Vector.length(text.values()[row]));
  }
}
