package dev.nestedparquet.spark.internal.rewrite;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Loads each {@link TableAdapter} once, or remembers why it cannot. */
final class Adapters {
  private static final Map<String, Supplier<TableAdapter>> LOADED = new ConcurrentHashMap<>();

  private Adapters() {}

  static TableAdapter load(String className, String library) {
    return LOADED.computeIfAbsent(className, name -> tryLoad(name, library)).get();
  }

  private static Supplier<TableAdapter> tryLoad(String className, String library) {
    ClassLoader loader = Adapters.class.getClassLoader();
    try {
      Linkage.check(className, loader);
      TableAdapter adapter =
          Class.forName(className, true, loader)
              .asSubclass(TableAdapter.class)
              .getConstructor()
              .newInstance();
      return () -> adapter;
    } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException fault) {
      String reason =
          "nested-parquet does not link with this release of %s (%s)"
              .formatted(library, Objects.requireNonNullElse(fault.getCause(), fault));
      return () -> {
        throw new Declined(reason);
      };
    }
  }
}
