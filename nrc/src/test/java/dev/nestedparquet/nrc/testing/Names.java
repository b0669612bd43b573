package dev.nestedparquet.nrc.testing;

import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What a generated expression may name: variables and their fields, the innermost last. */
record Names(List<Term> paths) {
  /** Program text and its type. A bag's type says ordered only where it certainly is. */
  record Term(String text, Type type) {
    Type element() {
      return ((Type.Bag) type).element();
    }
  }

  Names with(String name, Type type) {
    List<Term> more = new ArrayList<>(paths);
    add(more, name, type);
    return new Names(more);
  }

  private static void add(List<Term> paths, String text, Type type) {
    paths.add(new Term(text, type));
    if (type instanceof Type.Tuple tuple) {
      tuple.fields().forEach(field -> add(paths, text + "." + field.name(), field.type()));
    }
  }

  List<Term> where(Predicate<Type> test) {
    return paths.stream().filter(path -> test.test(path.type())).toList();
  }

  List<Term> of(Type wanted) {
    return where(type -> unordered(type).equals(unordered(wanted)));
  }

  static Type unordered(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return new Type.Tuple(
          tuple.fields().stream().map(f -> Type.field(f.name(), unordered(f.type()))).toList());
    }
    return type instanceof Type.Bag bag ? Type.bag(unordered(bag.element())) : type;
  }
}
