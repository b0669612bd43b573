package dev.nestedparquet.spark.internal.rewrite;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.xbean.asm9.ClassReader;

/**
 * Resolves all that some classes refer to. The JVM would wait until each line runs, which may be in
 * a task, when it is too late to choose another reader.
 */
public final class Linkage {
  // The tags of a class file's constants.
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;

  private final ClassLoader loader;
  private final String ownPackage;
  private final Set<Class<?>> seen = new HashSet<>();

  private Linkage(ClassLoader loader, String ownPackage) {
    this.loader = loader;
    this.ownPackage = ownPackage;
  }

  /** Checks a class, and those of its package that it reaches. */
  public static void check(String className, ClassLoader loader)
      throws ReflectiveOperationException {
    Class<?> start = Class.forName(className, false, loader);
    new Linkage(loader, start.getPackageName()).visit(start);
  }

  private void visit(Class<?> user) throws ReflectiveOperationException {
    if (!user.getPackageName().equals(ownPackage) || user.isArray() || !seen.add(user)) {
      return;
    }
    ClassReader file = read(user);
    char[] buffer = new char[file.getMaxStringLength()];
    for (int item = 1; item < file.getItemCount(); item++) {
      int at = file.getItem(item);
      int tag = at == 0 ? 0 : file.readByte(at - 1);
      if (tag == CLASS) {
        visit(load(file.readUTF8(at, buffer)));
      } else if (tag == FIELD || tag == METHOD || tag == INTERFACE_METHOD) {
        Class<?> owner = load(file.readClass(at, buffer));
        if (tag != FIELD && owner.isInterface() != (tag == INTERFACE_METHOD)) {
          throw new IncompatibleClassChangeError(owner.getName());
        }
        int member = file.getItem(file.readUnsignedShort(at + 2));
        resolve(
            MethodHandles.privateLookupIn(user, MethodHandles.lookup()),
            owner,
            file.readUTF8(member, buffer),
            file.readUTF8(member + 2, buffer));
      }
    }
  }

  private void resolve(MethodHandles.Lookup lookup, Class<?> owner, String name, String descriptor)
      throws NoSuchFieldException, NoSuchMethodException {
    try {
      if (!descriptor.startsWith("(")) {
        lookup.findGetter(owner, name, signature("()" + descriptor).returnType());
      } else if (name.equals("<init>")) {
        lookup.findConstructor(owner, signature(descriptor));
      } else {
        lookup.findVirtual(owner, name, signature(descriptor));
      }
    } catch (IllegalAccessException isStatic) {
      // The member is there, which is all that is asked.
    }
  }

  private MethodType signature(String descriptor) {
    return MethodType.fromMethodDescriptorString(descriptor, loader);
  }

  private Class<?> load(String internalName) throws ClassNotFoundException {
    return Class.forName(internalName.replace('/', '.'), false, loader);
  }

  private ClassReader read(Class<?> type) {
    try (InputStream in = loader.getResourceAsStream(type.getName().replace('.', '/') + ".class")) {
      return new ClassReader(Objects.requireNonNull(in, type.getName()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
