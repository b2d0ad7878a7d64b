# Sourced by the scripts beside it, which set $root to the checkout.

# Builds a module unless it is up to date, then sets $java and $classpath for running it.
# With "true" as the second argument, a build that is out of date is used as it is.
prepare() {
  local module="$1" keep_stale="${2:-false}"
  local target="$root/$module/target"
  local stamp="$target/launch.built"

  java="${JAVA_HOME:+$JAVA_HOME/bin/}java"
  if ! command -v "$java" >/dev/null; then
    echo "No Java found. Install a JDK, 17 or later, and put it on PATH or set JAVA_HOME." >&2
    exit 1
  fi

  if ! is_built; then
    echo "Building (the first time, this also downloads Maven and the libraries)..." >&2
    mkdir -p "$target"
    # Stamped with the time before the build, so that an edit made during it counts as new.
    touch "$stamp.next"
    (cd "$root" && ./mvnw --batch-mode --quiet -Dquick -Dmaven.test.skip --projects "$module" \
      --also-make package dependency:build-classpath -DincludeScope=runtime \
      -Dmdep.outputFile=target/launch.classpath) >&2 </dev/null
    mv "$stamp.next" "$stamp"
  fi
  classpath="$target/classes:$(cat "$target/launch.classpath")"
}

is_built() {
  [[ -f "$stamp" && -f "$target/launch.classpath" && -d "$root/distribution/target" ]] || return 1
  "$keep_stale" && return 0
  [[ -z "$(find "$root/pom.xml" "$root"/*/pom.xml "$root"/*/src -path '*/src/test' -prune \
    -o -newer "$stamp" -print -quit)" ]]
}
