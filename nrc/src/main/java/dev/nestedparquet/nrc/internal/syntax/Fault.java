package dev.nestedparquet.nrc.internal.syntax;

import dev.nestedparquet.nrc.ProgramException;
import java.util.ArrayList;
import java.util.List;

/** An error at a place in a program, on its way to being shown against the {@link ProgramText}. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int CALLS_SHOWN = 5;

  private final Position position;
  private final transient List<Syntax.Name> calls = new ArrayList<>();

  public Fault(Position position, String message) {
    super(message);
    this.position = position;
  }

  /** Notes that the error arose in the body of a function, for this call of it. */
  public Fault within(Syntax.Name call) {
    calls.add(call);
    return this;
  }

  public ProgramException in(ProgramText source) {
    StringBuilder text = new StringBuilder(source.locate(position));
    text.append(": ").append(getMessage()).append('\n').append(source.excerpt(position));
    for (Syntax.Name call : calls.subList(0, Math.min(calls.size(), CALLS_SHOWN))) {
      text.append("\nin the call of %s at %s".formatted(call.text(), source.locate(call.at())));
    }
    return new ProgramException(text.toString());
  }
}
