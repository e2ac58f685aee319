# shellcheck shell=bash
# Drives the *Fuzz classes of the unit tests with Jazzer. Sourced by deploy/test.

# fuzz SECONDS [NAME...]: runs each target, or those named, for that long.
# Inputs that reach new code, and those that crash, are kept under target/fuzz.
fuzz() {
  local seconds=$1 work=$PWD/target/fuzz plugin=org.apache.maven.plugins:maven-dependency-plugin:3.8.1
  local source module class name failed=()
  shift
  for name in jazzer jazzer-api; do
    maven --quiet --non-recursive "$plugin:copy" \
      "-Dartifact=com.code-intelligence:$name:0.24.0" "-DoutputDirectory=$work"
  done
  maven --quiet test-compile "$plugin:build-classpath" -Dmdep.outputFile=target/test-classpath \
    --projects '!deploy/system-tests,!deploy/launcher'
  for source in $(find ./*/src/test/java -name '*Fuzz.java' | sort); do
    module=${source%%/src/*}
    class=${source#*/java/}
    class=${class%.java}
    name=${class##*/}
    (($# == 0)) || [[ " $* " == *" $name "* ]] || continue
    mkdir -p "$work/$name/corpus"
    if [[ -d $module/src/test/resources/fuzz/$name ]]; then
      cp "$module/src/test/resources/fuzz/$name"/* "$work/$name/corpus"
    fi
    printf '%s: ' "$name"
    if isolated java -ea -Xmx512m -XX:+UseSerialGC -Djava.awt.headless=true -cp \
      "$work/*:$module/target/test-classes:$module/target/classes:$(<"$module/target/test-classpath")" \
      com.code_intelligence.jazzer.Jazzer "--target_class=${class//\//.}" \
      '--instrumentation_includes=org.telepresence.**' "--reproducer_path=$work/$name" \
      "-max_total_time=$seconds" -timeout=25 "-artifact_prefix=$work/$name/" \
      "$work/$name/corpus" >"$work/$name/log" 2>&1; then
      grep '^Done' "$work/$name/log"
    else
      echo "FAILED, see $work/$name/log"
      failed+=("$name")
    fi
  done
  ((${#failed[@]} == 0))
}
