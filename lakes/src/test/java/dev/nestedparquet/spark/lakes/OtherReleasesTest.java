package dev.nestedparquet.spark.lakes;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.spark.internal.rewrite.Linkage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.commons.ClassRemapper;
import org.apache.xbean.asm9.commons.Remapper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A library that lacks something which only a task would call is found out before any runs. */
class OtherReleasesTest {
  @ParameterizedTest
  @CsvSource({
    "iceberg.IcebergAdapter, findEqualityDeleteRows",
    "iceberg.IcebergAdapter, org/apache/iceberg/io/RangeReadable",
    "delta.DeltaAdapter, deserializeFromBase64"
  })
  void aMissingMethodOrClass(String adapter, String missing) {
    String name = "dev.nestedparquet.spark.internal." + adapter;
    assertThatThrownBy(() -> Linkage.check(name, renaming(missing)))
        .isInstanceOf(ReflectiveOperationException.class)
        .hasMessageContaining("Gone");
  }

  /**
   * Gives class files as if they had been built against a library with another name for something.
   */
  private static ClassLoader renaming(String missing) {
    Remapper renames =
        new Remapper() {
          @Override
          public String map(String type) {
            return type.equals(missing) ? type + "Gone" : type;
          }

          @Override
          public String mapMethodName(String owner, String method, String descriptor) {
            return map(method);
          }
        };
    return new ClassLoader(OtherReleasesTest.class.getClassLoader()) {
      @Override
      public InputStream getResourceAsStream(String file) {
        try (InputStream original = super.getResourceAsStream(file)) {
          ClassWriter changed = new ClassWriter(0);
          new ClassReader(original).accept(new ClassRemapper(changed, renames), 0);
          return new ByteArrayInputStream(changed.toByteArray());
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }
}
