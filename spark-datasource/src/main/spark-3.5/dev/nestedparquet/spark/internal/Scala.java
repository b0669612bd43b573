package dev.nestedparquet.spark.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import scala.Product;
import scala.collection.JavaConverters;
import scala.collection.immutable.Map$;
import scala.collection.immutable.Seq;

/** Converts between Java's collections and those in Spark's signatures, for Scala 2.12. */
public final class Scala {
  static final String RELEASE = "2.12";

  private Scala() {}

  public static <T> Seq<T> seq(Collection<? extends T> items) {
    return JavaConverters.asScalaBuffer(List.<T>copyOf(items)).toList();
  }

  public static <T> List<T> list(scala.collection.Seq<T> seq) {
    return JavaConverters.seqAsJavaList(seq);
  }

  @SuppressWarnings("unchecked")
  public static <K, V> scala.collection.immutable.Map<K, V> map(Map<K, V> map) {
    return (scala.collection.immutable.Map<K, V>)
        Map$.MODULE$.apply(JavaConverters.mapAsScalaMap(map).toList());
  }

  public static <K, V> Map<K, V> javaMap(scala.collection.Map<K, V> map) {
    return JavaConverters.mapAsJavaMap(map);
  }

  public static <T> scala.collection.Iterator<T> iterator(Iterator<T> items) {
    return JavaConverters.asScalaIterator(items);
  }

  public static <T> Iterator<T> javaIterator(scala.collection.Iterator<T> items) {
    return JavaConverters.asJavaIterator(items);
  }

  /** The names of a case class's elements, which lead the parameters of its longest constructor. */
  static List<String> elementNames(Product value) {
    return Arrays.stream(value.getClass().getConstructors())
        .max(Comparator.comparingInt(Constructor::getParameterCount))
        .stream()
        .flatMap(constructor -> Arrays.stream(constructor.getParameters()))
        .limit(value.productArity())
        .map(Parameter::getName)
        .toList();
  }
}
