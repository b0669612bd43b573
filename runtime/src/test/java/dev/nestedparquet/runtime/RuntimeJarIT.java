package dev.nestedparquet.runtime;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.ClassReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the built jar against the modules that it was made of, which are on the class path. */
class RuntimeJarIT {
  private static final Path JAR = Path.of(System.getProperty("runtime.jar"));
  private static final int STRING_CONSTANT = 8;

  /** What a stock Spark has, at the versions that we build against. */
  private static final String[] IN_SPARK = {
    "com.github.luben.zstd..",
    "net.jpountz.lz4..",
    "org.antlr.v4.runtime..",
    "org.apache.arrow..",
    "org.apache.commons.lang3..",
    "org.apache.commons.text..",
    "org.apache.hadoop..",
    "org.apache.spark..",
    "org.apache.xbean.asm9..",
    "org.roaringbitmap..",
    "org.slf4j..",
    "org.xerial.snappy..",
    "com.esotericsoftware.kryo..",
    "com.fasterxml.jackson..",
    "scala.."
  };

  private static final String SHADED = "dev/nestedparquet/shaded/";

  /** The relocated packages, and what the NOTICE calls each. */
  private static final Map<String, String> BUNDLED =
      Map.of(
          "parquet/",
          "Apache Parquet",
          "parquetlibs/org/apache/thrift/",
          "Apache Thrift",
          "parquetlibs/it/unimi/dsi/fastutil/",
          "fastutil",
          "parquetlibs/net/openhft/hashing/",
          "Zero-Allocation Hashing",
          "aircompressor/",
          "Aircompressor",
          "brotli/",
          "Brotli");

  private static JarFile jar;
  private static List<String> files;
  private static JavaClasses ourClasses;

  @BeforeAll
  static void open() throws IOException {
    jar = new JarFile(JAR.toFile());
    files = jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();
    ourClasses =
        new ClassFileImporter()
            .withImportOption(location -> !location.contains("/nestedparquet/shaded/"))
            .importJar(jar);
  }

  @AfterAll
  static void close() throws IOException {
    jar.close();
  }

  @Test
  void isTheOnlyJarOfItsName() {
    assertThat(
            JAR.getParent()
                .toFile()
                .list(
                    (folder, name) ->
                        name.matches("nested-parquet-spark-4\\.1_.*(?<!-sources|-javadoc)\\.jar")))
        .containsExactly(JAR.getFileName().toString());
  }

  @Test
  void holdsOurModulesAndRelocatedParquet() {
    assertThat(files)
        .contains(
            "dev/nestedparquet/schema/Node.class",
            "dev/nestedparquet/jointree/NestedFiles.class",
            "dev/nestedparquet/nrc/ProgramException.class",
            "dev/nestedparquet/shaded/parquet/format/FileMetaData.class",
            "META-INF/LICENSE");
  }

  @Test
  void theNoticeNamesEveryBundledLibrary() throws IOException {
    String notice =
        new String(jar.getInputStream(jar.getEntry("META-INF/NOTICE")).readAllBytes(), UTF_8);
    assertThat(files).contains("META-INF/licenses/brotli.txt");
    assertThat(notice).contains(BUNDLED.values());
    assertThat(files)
        .filteredOn(file -> file.startsWith(SHADED))
        .allMatch(
            file ->
                BUNDLED.keySet().stream().anyMatch(library -> file.startsWith(SHADED + library)));
  }

  @Test
  void holdsNothingThatCouldClashWithSpark() {
    assertThat(files)
        .allMatch(
            file ->
                file.startsWith("dev/nestedparquet/")
                    || (file.startsWith("META-INF/") && !file.endsWith(".class")));
  }

  @Test
  void needsOnlyWhatSparkShips() {
    classes()
        .that()
        .resideInAPackage("dev.nestedparquet..")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(IN_SPARK)
                .or(
                    resideInAnyPackage(
                        "dev.nestedparquet..",
                        "org.apache.iceberg..",
                        "java..",
                        "javax..",
                        "jdk..",
                        "org.jspecify..",
                        "org.apiguardian..",
                        "com.google.errorprone.annotations..")))
        .check(ourClasses);
  }

  @ParameterizedTest
  @CsvSource({
    "..internal.iceberg, org.apache.iceberg..",
    "..internal.delta, org.apache.spark.sql.delta.."
  })
  void aTableFormatIsUsedByOnePackageThatNothingElseNeeds(String adapter, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackage(adapter)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(adapter, library)
        .check(ourClasses);
  }

  @Test
  void relocationLeavesOurStringsAlone() throws IOException {
    List<String> ours =
        files.stream()
            .filter(file -> file.endsWith(".class") && !file.contains("/shaded/"))
            .toList();
    assertThat(ours).isNotEmpty();
    for (String file : ours) {
      // The writer drops constants that no instruction uses.
      assertThat(strings(ClassLoader.getSystemResourceAsStream(file)))
          .as(file)
          .containsAll(strings(jar.getInputStream(jar.getEntry(file))));
    }
  }

  @Test
  void registersEveryServiceOfOurModules() throws IOException {
    String service = "META-INF/services/org.apache.spark.sql.sources.DataSourceRegister";
    for (URL module : Collections.list(ClassLoader.getSystemResources(service))) {
      assertThat(providers(jar.getInputStream(jar.getEntry(service))))
          .containsAll(
              providers(module.openStream()).stream()
                  .filter(name -> name.startsWith("dev.nestedparquet."))
                  .toList());
    }
    for (String file : files) {
      if (file.startsWith("META-INF/services/")) {
        assertThat(providers(jar.getInputStream(jar.getEntry(file))))
            .allMatch(provider -> files.contains(provider.replace('.', '/') + ".class"));
      }
    }
  }

  private static List<String> providers(InputStream serviceFile) throws IOException {
    try (serviceFile) {
      return new String(serviceFile.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip())
          .filter(line -> !line.isEmpty())
          .toList();
    }
  }

  private static Set<Object> strings(InputStream classFile) throws IOException {
    try (classFile) {
      ClassReader reader = new ClassReader(classFile);
      char[] buffer = new char[reader.getMaxStringLength()];
      Set<Object> strings = new HashSet<>();
      for (int item = 1; item < reader.getItemCount(); item++) {
        int offset = reader.getItem(item);
        if (offset > 0 && reader.readByte(offset - 1) == STRING_CONSTANT) {
          strings.add(reader.readConst(item, buffer));
        }
      }
      return strings;
    }
  }
}
