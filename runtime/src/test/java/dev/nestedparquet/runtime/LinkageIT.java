package dev.nestedparquet.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.thirdparty.org.objectweb.asm.ClassReader;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.ClassVisitor;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.FieldVisitor;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.MethodVisitor;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.Opcodes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/**
 * The modules below Spark are compiled once, against newer libraries than some releases of Spark
 * ship. This holds a runtime jar against the Spark on the class path, as the JVM would only once a
 * line is run.
 */
class LinkageIT {
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;

  /** In Spark 3.5, only a default method calls this, and {@code QueryPlan} overrides that. */
  private static final String NEVER_CALLED =
      "org$apache$spark$sql$execution$UnaryExecNode$$super$formattedNodeName";

  private final Map<String, Optional<ClassFile>> classes = new HashMap<>();
  private final Set<String> faults = new TreeSet<>();
  private JarFile jar;

  /** {@code members} has the access flags of each name and descriptor. */
  private record ClassFile(ClassReader reader, Map<String, Integer> members) {}

  @Test
  void everythingThatWeUseExistsAndEverythingAbstractIsImplemented() throws IOException {
    try (JarFile opened = new JarFile(System.getProperty("runtime.jar"))) {
      jar = opened;
      List<String> ours =
          jar.stream()
              .map(JarEntry::getName)
              .filter(file -> file.endsWith(".class") && !file.contains("/shaded/"))
              // These are checked as they are loaded, against whichever library the user has.
              .filter(file -> !file.matches(".*/internal/(iceberg|delta)/.*"))
              .map(file -> file.substring(0, file.length() - ".class".length()))
              .toList();
      assertThat(ours).contains("dev/nestedparquet/spark/internal/SparkRelease");
      for (String name : ours) {
        checkReferences(name);
        checkImplementations(name);
      }
    }
    assertThat(faults).isEmpty();
  }

  private void checkReferences(String user) {
    ClassReader reader = find(user).orElseThrow().reader;
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int item = 1; item < reader.getItemCount(); item++) {
      int at = reader.getItem(item);
      int tag = at == 0 ? 0 : reader.readByte(at - 1);
      if (tag != CLASS && tag != FIELD && tag != METHOD && tag != INTERFACE_METHOD) {
        continue;
      }
      String owner = tag == CLASS ? reader.readUTF8(at, buffer) : reader.readClass(at, buffer);
      if (owner.matches("(\\[|java/|jdk/).*")) {
        continue;
      }
      if (find(owner).isEmpty()) {
        faults.add(user + " uses the missing " + owner);
      } else if (tag != CLASS) {
        int signature = reader.getItem(reader.readUnsignedShort(at + 2));
        String member = reader.readUTF8(signature, buffer) + reader.readUTF8(signature + 2, buffer);
        ClassFile declared = find(owner).get();
        boolean isInterface = (declared.reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
        Set<ClassFile> searched = member.startsWith("<init>") ? Set.of(declared) : lineage(owner);
        if (searched.stream().noneMatch(type -> type.members.containsKey(member))
            || (tag != FIELD && isInterface != (tag == INTERFACE_METHOD))) {
          faults.add(user + " uses the missing " + owner + "." + member);
        }
      }
    }
  }

  private void checkImplementations(String name) {
    if ((find(name).orElseThrow().reader.getAccess() & Opcodes.ACC_ABSTRACT) != 0) {
      return;
    }
    Map<String, Boolean> implemented = new HashMap<>();
    for (ClassFile type : lineage(name)) {
      type.members.forEach(
          (member, access) ->
              implemented.merge(member, (access & Opcodes.ACC_ABSTRACT) == 0, Boolean::logicalOr));
    }
    implemented.forEach(
        (member, done) -> {
          if (!done && !member.startsWith(NEVER_CALLED)) {
            faults.add(name + " does not implement " + member);
          }
        });
  }

  /** A class, and all that it extends or implements. */
  private Set<ClassFile> lineage(String name) {
    Set<ClassFile> lineage = new LinkedHashSet<>();
    find(name)
        .ifPresent(
            type -> {
              lineage.add(type);
              List<String> parents = new ArrayList<>(List.of(type.reader.getInterfaces()));
              Optional.ofNullable(type.reader.getSuperName()).ifPresent(parents::add);
              parents.forEach(parent -> lineage.addAll(lineage(parent)));
            });
    return lineage;
  }

  private Optional<ClassFile> find(String name) {
    return classes.computeIfAbsent(name, this::read);
  }

  private Optional<ClassFile> read(String name) {
    JarEntry entry = jar.getJarEntry(name + ".class");
    if (entry == null && name.startsWith("dev/nestedparquet/")) {
      return Optional.empty();
    }
    try (InputStream in =
        entry == null
            ? ClassLoader.getSystemResourceAsStream(name + ".class")
            : jar.getInputStream(entry)) {
      if (in == null) {
        return Optional.empty();
      }
      ClassFile type = new ClassFile(new ClassReader(in), new HashMap<>());
      type.reader.accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public FieldVisitor visitField(
                int access, String field, String descriptor, String generic, Object value) {
              type.members.put(field + descriptor, access);
              return null;
            }

            @Override
            public MethodVisitor visitMethod(
                int access, String method, String descriptor, String generic, String[] thrown) {
              type.members.put(method + descriptor, access);
              return null;
            }
          },
          ClassReader.SKIP_CODE);
      return Optional.of(type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
