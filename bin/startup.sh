# Makes Spark start sooner. Part of npq, which sets $classpath and $spark, and includes common.sh first.

# All the flags that the user gives the JVM.
own_flags="${NPQ_JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"

on_terminal() {
  [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]
}

# starts_spark ARGUMENT...: whether this is more than a request for help, or a misspelt command.
starts_spark() {
  local argument
  for argument; do
    case $argument in -h | --help | -V | --version) return 1 ;; esac
  done
  case $1 in sql | compare | run | explain | check | --stack-trace) [ $# -gt 1 ] ;; *) return 1 ;; esac
}

tune_for_spark() {
  # By default, the compilers spend as much as the program on code that only starts Spark and plans. These thresholds
  # leave that code alone; a loop over rows still passes them within milliseconds.
  jvm_flags+=(-XX:Tier3InvocationThreshold=1000 -XX:Tier3MinInvocationThreshold=500 -XX:Tier3CompileThreshold=5000
    -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=6000 -XX:Tier4CompileThreshold=150000
    -XX:Tier4BackEdgeThreshold=150000)
  # Loading classes must not set off full collections.
  jvm_flags+=(-XX:MetaspaceSize=256m)
  # The JVM refuses to start with two collectors, and a file of flags may name one.
  local names_collector='Use[A-Za-z0-9]*GC|@|Flags=|VMOptionsFile='
  [[ $own_flags =~ $names_collector ]] || jvm_flags+=(-XX:+UseParallelGC)
}

# share_classes FOLDER: has the JVM map Spark's classes from an archive there, parsed and verified. It makes the
# archive if need be. Whatever goes wrong, the command runs without.
share_classes() {
  local folder=$1 own_sharing='-Xshare|SharedArchiveFile|ArchiveClassesAtExit' archive key
  # The JVM reads a colon as a separator of two archives.
  [[ -n $folder && $folder != *:* && ! $own_flags =~ $own_sharing ]] || return 0
  # JDK 17 archives no class of a jar whose path needs escapes in a URL.
  local plain_paths='^[A-Za-z0-9/._@+,~:*-]*$'
  [[ ${java_release:-17} -ge 21 || $spark =~ $plain_paths ]] || return 0
  # With its version the JVM echoes the flags in the environment, which may differ from one command to the next.
  key=$(cksum <<<"$EUID $(command -v "$java") $(sed '/Picked up /d' <<<"$java_version") $classpath")
  archive=$folder/npq-${key%% *}.jsa
  trap 'exit 130' INT # Ctrl-C ends the command, and not only the making of the archive.
  if is_sound "$archive" || make_archive "$archive"; then
    # A flag of the user's, such as a huge heap, may still rule the archive out, which is worth no warning.
    jvm_flags+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off:stderr')
  fi
}

# is_sound ARCHIVE: the JVM holds it against itself, the jars' sizes and times, and its checksums.
is_sound() {
  [ -f "$1" ] && [ -O "$1" ] && {
    "$java" "${jvm_flags[@]}" -Xshare:on "-XX:SharedArchiveFile=$1" -XX:+VerifySharedSpaces \
      -XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash -cp "$classpath" -version
  } </dev/null >/dev/null 2>&1
}

# make_archive ARCHIVE: runs some queries, and keeps their classes. The folder for the draft is also a lock: commands that
# start meanwhile do not wait. After a failure it stays, so the next try is an hour later.
make_archive() (
  archive=$1 folder=${1%/*} drafts=$1.draft
  exec 3>&2 </dev/null >/dev/null 2>&1
  mkdir -p "$folder" || exit
  find -H "$folder" -maxdepth 1 -name 'npq-*.jsa.draft' -mmin +60 -exec rm -rf {} +
  mkdir "$drafts" || exit
  trap 'rm -rf "$drafts"; exit 1' HUP INT TERM
  # Archives are large. Those of other jars or JDKs that are still in use are made again.
  find -H "$folder" -maxdepth 1 -name 'npq-*.jsa' \( -path "$archive" -o -mtime +30 \) -exec rm -f {} +

  if on_terminal 2>&3; then
    printf 'Preparing a faster start of Spark, once\r' >&3
    trap 'printf "\033[K" >&3' EXIT
  else
    exec 3>&-
  fi
  "$java" "${jvm_flags[@]}" -XX:TieredStopAtLevel=1 "-XX:ArchiveClassesAtExit=$drafts/classes" \
    "-XX:ErrorFile=$drafts/crash.log" -cp "$classpath" dev.nestedparquet.cli.Rehearsal 3>&- &&
    is_sound "$drafts/classes" && mv -f "$drafts/classes" "$archive" && rm -rf "$drafts" && exit
  rm -f "$drafts/classes"
  exit 1
)
