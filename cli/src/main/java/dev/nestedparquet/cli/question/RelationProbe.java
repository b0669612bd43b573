package dev.nestedparquet.cli.question;

import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.jointree.Term;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;

/** Asks a relation what it takes, by planning queries of it. That reads no data. */
final class RelationProbe {
  private final Query relation;

  RelationProbe(Query relation) {
    this.relation = relation;
  }

  /** The term, if its names and types are right. A null test takes any type, and a struct too. */
  Term check(Term term) {
    relation.where(term.isNull()).explain();
    return term;
  }

  /** The column at a path, with a hint for a path through a list that is not flattened. */
  Term column(FieldPath path) {
    for (int length = 1; length <= path.names().size(); length++) {
      String start = new FieldPath(path.names().subList(0, length)).toString();
      if (!isColumn(start) && succeeds(() -> relation.select(start).explain())) {
        throw new NestedParquetException(
            "'" + start + "' is a list or a map. To use its elements, flatten it.");
      }
    }
    return check(Term.column(path.toString()));
  }

  boolean isColumn(String path) {
    return succeeds(() -> check(Term.column(path)));
  }

  private static boolean succeeds(Runnable plan) {
    try {
      plan.run();
      return true;
    } catch (NestedParquetException refusal) {
      return false;
    }
  }
}
