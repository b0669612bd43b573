package dev.nestedparquet.nrc.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Applies one rule to a program that no other rule has seen. */
public final class CoreRules {
  private static final Map<String, Table> INPUTS = Cases.inputs();

  private CoreRules() {}

  /** The program after the rule has visited each node. It must be valid, and give the same rows. */
  public static String rewritten(String text, UnaryOperator<Expr> rule) {
    CoreProgram before = translate(text);
    CoreProgram after = before.rewrite("The rule", rule);
    assertThat(Table.interpret(before, INPUTS).matches(Table.interpret(after, INPUTS).rows()))
        .as("the same rows from %s", after)
        .isTrue();
    return after.toString();
  }

  /** The program as it was written, in the core calculus. */
  public static String written(String text) {
    return translate(text).toString();
  }

  private static CoreProgram translate(String text) {
    return Checker.translate(ProgramText.of(text), Table.catalog(INPUTS));
  }
}
