package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression may use. A variable stands for a core expression that binds nothing
 * and is free to repeat. Functions have names of their own.
 */
final class NameScope {
  /** A {@code def}, with the scope that its body sees. */
  record Definition(String name, List<Syntax.Name> parameters, Syntax body, NameScope scope) {}

  /** A name and its value, which is null where both sides of a co-group bind the name. */
  private record Entry(String name, @Nullable Expr value, @Nullable Entry outer) {}

  private final Catalog catalog;
  private final @Nullable Entry innermost;
  private final @Nullable Definition latest;

  private NameScope(Catalog catalog, @Nullable Entry innermost, @Nullable Definition latest) {
    this.catalog = catalog;
    this.innermost = innermost;
    this.latest = latest;
  }

  static NameScope of(Catalog catalog) {
    return new NameScope(catalog, null, null);
  }

  NameScope with(String name, Expr value) {
    return new NameScope(catalog, new Entry(name, value, innermost), latest);
  }

  /** Binds the pattern's names to the parts of a value. */
  NameScope with(Syntax.Pattern pattern, Expr value) {
    NameScope[] scope = {this};
    match(pattern, value, (name, part) -> scope[0] = scope[0].with(name, part));
    return scope[0];
  }

  NameScope withAmbiguous(String name) {
    return new NameScope(catalog, new Entry(name, null, innermost), latest);
  }

  NameScope define(String name, List<Syntax.Name> parameters, Syntax body) {
    return new NameScope(catalog, innermost, new Definition(name, parameters, body, this));
  }

  /** Takes a value apart as the pattern says, and reports each name with its part. */
  static void match(Syntax.Pattern pattern, Expr value, BiConsumer<String, Expr> bind) {
    List<Syntax.Pattern> parts = pattern.parts();
    if (pattern.name() != null) {
      bind.accept(pattern.name(), value);
    } else if (Types.isUnknown(value.type())) {
      parts.forEach(part -> match(part, value, bind));
    } else if (value.type() instanceof Type.Tuple tuple && tuple.fields().size() == parts.size()) {
      for (int i = 0; i < parts.size(); i++) {
        match(parts.get(i), Exprs.field(value, i), bind);
      }
    } else if (!parts.isEmpty()) {
      throw Errors.expected(
          pattern.at(), "a tuple of " + parts.size() + " fields for this pattern", value.type());
    }
  }

  Expr lookUp(Syntax.Name name) {
    String text = name.text();
    for (Entry entry = innermost; entry != null; entry = entry.outer()) {
      if (entry.name().equals(text)) {
        if (entry.value() == null) {
          throw new Fault(
              name.at(), "both sides of the co-group bind '" + text + "'; rename one of them");
        }
        return entry.value();
      }
    }
    Type input = catalog.inputs().get(text);
    Map<String, ?> parameters = catalog.parameters();
    if (input != null && parameters.containsKey(text)) {
      throw new Fault(name.at(), "'" + text + "' is both an input and a parameter; rename one");
    } else if (input != null) {
      return new Expr.Input(text, input);
    } else if (parameters.containsKey(text)) {
      return Parameters.constant(name, parameters.get(text));
    }
    throw Errors.unknown("name", name, names());
  }

  private List<String> names() {
    List<String> names = new ArrayList<>();
    for (Entry entry = innermost; entry != null; entry = entry.outer()) {
      names.add(entry.name());
    }
    names.addAll(new TreeSet<>(catalog.inputs().keySet()));
    names.addAll(new TreeSet<>(catalog.parameters().keySet()));
    return names;
  }

  /** The visible definitions, latest first. */
  Stream<Definition> definitions() {
    return Stream.iterate(latest, d -> d != null, d -> d.scope().latest);
  }

  Optional<Definition> definition(String name) {
    return definitions().filter(definition -> definition.name().equals(name)).findFirst();
  }
}
