package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression over the columns of one row. A term of a tuple type is a struct, and one of a bag
 * type an array.
 */
public sealed interface RowTerm
    permits Column,
        RowTerm.Literal,
        RowTerm.Call,
        RowTerm.UserCall,
        RowTerm.EngineCall,
        RowTerm.Special {
  Type type();

  default List<RowTerm> arguments() {
    return List.of();
  }

  /** The same operation on other arguments. */
  default RowTerm with(List<RowTerm> arguments) {
    return this;
  }

  /** A scalar in the Java class that {@link Type} lists, or a null of any type. */
  record Literal(@Nullable Object value, Type type) implements RowTerm {}

  /** An operator or function of the language. */
  record Call(Builtin function, List<RowTerm> arguments, Type type) implements RowTerm {
    @Override
    public RowTerm with(List<RowTerm> others) {
      return new Call(function, others, type);
    }
  }

  /** A Java function. */
  record UserCall(ScalarFunction function, List<RowTerm> arguments) implements RowTerm {
    @Override
    public Type type() {
      return function.result();
    }

    @Override
    public RowTerm with(List<RowTerm> others) {
      return new UserCall(function, others);
    }
  }

  /** A function of the engine. */
  record EngineCall(EngineFunctions.Resolved function, List<RowTerm> arguments) implements RowTerm {
    @Override
    public Type type() {
      return function.result();
    }

    @Override
    public RowTerm with(List<RowTerm> others) {
      return new EngineCall(function, others);
    }
  }

  /** An operation that the language has no function for. */
  record Special(Form form, List<RowTerm> arguments, Type type) implements RowTerm {
    @Override
    public RowTerm with(List<RowTerm> others) {
      return new Special(form, others, type);
    }
  }

  /** The operations of {@link Special}. */
  enum Form {
    CAST,
    /** A condition and two branches. A null condition is false. */
    IF,
    /** Equality under which null equals null. Labels are compared with it. */
    SAME,
    STRUCT,
    /** A struct, and the index of one of its fields as a literal. */
    FIELD,
    ARRAY,
    /** An array, and an index from 0. Null if there is no such element. */
    ELEMENT,
    /** The argument, or null where computing it fails. */
    TRY,
    /** Fails with the message that is its argument. */
    FAIL
  }
}
