package dev.nestedparquet.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/**
 * Holds the public API against the list of what has been promised. {@code -Dapi.record} adds what
 * is new to the list; only an edit by hand takes anything away. The list of the last release is
 * kept apart, and no edit of this one excuses a loss from that.
 */
class PublicApiTest {
  private static final Path PROMISED = Path.of("public-api.txt");
  private static final Path RELEASED = Path.of("src/test/resources/released-api.txt");
  private static final List<String> OF_EVERY_OBJECT = List.of("equals", "hashCode", "toString");

  private static final List<Class<?>> TYPES =
      new ClassFileImporter()
              .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
              .withImportOption(location -> !location.contains("/internal/"))
              .importPackages("dev.nestedparquet")
              .stream()
              .<Class<?>>map(JavaClass::reflect)
              .filter(PublicApiTest::isVisible)
              .toList();

  @Test
  void keepsWhatWasPromisedAndRecordsWhatIsNew() throws IOException {
    Set<String> promised = new TreeSet<>(Files.readAllLines(PROMISED));
    if (Boolean.getBoolean("api.record")) {
      promised.addAll(signatures());
      Files.writeString(PROMISED, String.join("\n", promised) + "\n");
    }

    assertThat(difference(promised, signatures()))
        .as("Removed from the public API, or changed, which breaks its users")
        .isEmpty();
    assertThat(difference(signatures(), promised))
        .as("New in the public API; if it is meant to be, run again with -Dapi.record")
        .isEmpty();
  }

  @Test
  void keepsEverySignatureThatWasReleased() throws IOException {
    Set<String> released = new TreeSet<>(Files.readAllLines(RELEASED));
    assertThat(released).isNotEmpty();
    assertThat(difference(released, signatures()))
        .as("Released at aa6426b, and now removed or changed")
        .isEmpty();
  }

  @Test
  void everyPublicTypeIsInAMarkedPackageOrAnInternalOne() {
    assertThat(TYPES)
        .isNotEmpty()
        .allMatch(type -> type.getPackage().isAnnotationPresent(API.class));
  }

  @Test
  void showsNoInternalOrRelocatedType() {
    assertThat(signatures()).noneMatch(line -> line.matches(".*(\\.internal\\.|\\.parquet\\.).*"));
  }

  private static List<String> difference(Set<String> all, Set<String> without) {
    return all.stream().filter(line -> !without.contains(line)).toList();
  }

  private static Set<String> signatures() {
    Set<String> lines = new TreeSet<>();
    for (Class<?> type : TYPES) {
      facts(type)
          .map(fact -> type.getName() + ": " + fact.replace(type.getName() + ".", ""))
          .map(line -> line.replaceAll("dev\\.nestedparquet\\.|java\\.(lang|util)\\.", ""))
          .map(line -> line.replaceAll("\\b(public|synchronized) ", ""))
          .forEach(lines::add);
    }
    return lines;
  }

  private static Stream<String> facts(Class<?> type) {
    String kind =
        Modifier.toString(type.getModifiers())
            + (type.isSealed() ? " sealed" : "")
            + (type.isInterface() ? "" : " class")
            + (type.getTypeParameters().length == 0
                ? ""
                : Arrays.toString(type.getTypeParameters()));
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(parent -> !parent.equals(Object.class))
            .map(parent -> "is a " + parent.getTypeName());
    return Stream.of(
            Stream.of(kind),
            parents,
            visible(type.getDeclaredFields()).map(Field::toGenericString),
            visible(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            visible(type.getDeclaredMethods()).map(Method::toGenericString))
        .flatMap(facts -> facts);
  }

  private static <T extends Member> Stream<T> visible(T[] members) {
    return Arrays.stream(members)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !OF_EVERY_OBJECT.contains(member.getName()));
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
