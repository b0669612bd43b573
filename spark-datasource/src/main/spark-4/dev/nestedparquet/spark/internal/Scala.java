package dev.nestedparquet.spark.internal;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import scala.Product;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Converts between Java's collections and those in Spark's signatures, for Scala 2.13. */
public final class Scala {
  static final String RELEASE = "2.13";

  private Scala() {}

  public static <T> Seq<T> seq(Collection<? extends T> items) {
    return CollectionConverters.asScala(List.<T>copyOf(items)).toList();
  }

  public static <T> List<T> list(scala.collection.Seq<T> seq) {
    return CollectionConverters.asJava(seq);
  }

  public static <K, V> scala.collection.immutable.Map<K, V> map(Map<K, V> map) {
    return scala.collection.immutable.Map.from(CollectionConverters.asScala(map));
  }

  public static <K, V> Map<K, V> javaMap(scala.collection.Map<K, V> map) {
    return CollectionConverters.asJava(map);
  }

  public static <T> scala.collection.Iterator<T> iterator(Iterator<T> items) {
    return CollectionConverters.asScala(items);
  }

  public static <T> Iterator<T> javaIterator(scala.collection.Iterator<T> items) {
    return CollectionConverters.asJava(items);
  }

  /** The names of a case class's elements, in order. */
  static List<String> elementNames(Product value) {
    return IntStream.range(0, value.productArity()).mapToObj(value::productElementName).toList();
  }
}
