package dev.nestedparquet.jmh;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A row of the results: a query, and its forms for each engine.
 *
 * @param question what it asks; all cases with the same question must have the same answer
 */
record Case(String name, String question, Map<Engine, List<Form>> forms) {
  static Case named(String name) {
    return new Case(name, name, Map.of());
  }

  Case asking(String sharedQuestion) {
    return new Case(name, sharedQuestion, forms);
  }

  /** This case with one more form. */
  Case with(Engine engine, Form form) {
    List<Form> longer = new ArrayList<>(formsOf(engine));
    longer.add(form);
    Map<Engine, List<Form>> more = new LinkedHashMap<>(forms);
    more.put(engine, longer);
    return new Case(name, question, more);
  }

  /** This case with the same form for each of these engines. */
  Case withAll(List<Engine> engines, Form form) {
    Case row = this;
    for (Engine engine : engines) {
      row = row.with(engine, form);
    }
    return row;
  }

  List<Form> formsOf(Engine engine) {
    return forms.getOrDefault(engine, List.of());
  }
}
