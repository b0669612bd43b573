# Shared by the scripts in this folder, which set $root to the project's folder first.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# What Spark and Arrow need from the JVM.
jvm_flags=(-Dio.netty.tryReflectionSetAccessible=true -Dfile.encoding=UTF-8)
for package in java.lang java.lang.invoke java.lang.reflect java.io java.net java.nio java.util \
  java.util.concurrent java.util.concurrent.atomic jdk.internal.ref sun.nio.ch sun.nio.cs \
  sun.util.calendar; do
  jvm_flags+=("--add-opens=java.base/$package=ALL-UNNAMED")
done
export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}

# Under an ASCII locale, Java would garble every other character in arguments and file names.
case $(locale charmap 2>/dev/null) in
  '' | ANSI_X3.4-1968 | *ASCII) export LC_ALL=C.UTF-8 ;;
esac

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "Cannot find $java. Install a JDK, 17 or later, or set JAVA_HOME."

java_version=$("$java" -version 2>&1)
java_release=$(sed -n 's/.* version "\([0-9]*\).*/\1/p' <<<"$java_version")
if [ "${java_release:-17}" -lt 23 ]; then
  jvm_flags+=(--add-opens=java.base/sun.security.action=ALL-UNNAMED)
else
  # Netty, and so Arrow's memory, does without Unsafe unless it is allowed outright.
  jvm_flags+=(--sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED)
fi

need_java_for_spark() {
  [ "${java_release:-17}" -lt 23 ] ||
    fail "This starts Spark 4.1, which does not run on Java $java_release. Set JAVA_HOME to a JDK 17 or 21."
}

# is_built LIST: whether the class path in this file is newer than the sources, and all still there.
is_built() {
  local jar jars
  [ -s "$1" ] || return 1
  IFS=: read -ra jars <<<"$(<"$1")"
  for jar in "${jars[@]}"; do
    [ -f "$jar" ] || return 1
  done
  [[ ":$(<"$1")" == *":$root/"* ]] || return 1
  [ -z "$(find "$root"/pom.xml "$root"/*/pom.xml "$root"/*/src/main -newer "$1" | head -n 1)" ]
}

# build LIST MAVEN_ARGUMENT...: builds, without tests, unless the class path in LIST is up to date.
build() {
  local list=$1
  shift
  is_built "$list" && return
  command -v mvn >/dev/null || fail "The project has to be built first, which needs Maven (mvn)."
  mkdir -p "$root/target" || fail "The project has to be built first, but $root is not writable."
  (
    # Two commands of one pipeline may get here together.
    if command -v flock >/dev/null; then flock 9; fi
    is_built "$list" && exit
    echo "${0##*/}: Building the project. The first time takes a few minutes." >&2
    cd "$root" || exit
    # Even a quiet Maven writes escape codes, so its output is shown only if it fails.
    mvn -B -q -Dstyle.color=never -Dquick -DskipTests -am "$@" package </dev/null >target/build.log 2>&1 9>&- && exit
    sed $'s/\033\\[[0-9;]*m//g' target/build.log >&2
    exit 1
  ) 9>"$root/target/build.lock" || fail "The build failed."
}
