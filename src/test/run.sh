#!/usr/bin/env bash
# The checks beyond `mvn test`; `mvn verify` runs them all.
# Usage: run.sh all | long | lint | page | exports | door | ros, with any further arguments going to pytest.
# `run.sh bench`, `shift` and `matching` are no checks, but benchmarks: see docs/benchmarks.md.
set -euo pipefail
# shellcheck source=src/test/env/prepare.sh
. "$(dirname "$0")/env/prepare.sh"
cd "$root"
export PYTHONDONTWRITEBYTECODE=1
# These JVMs live for seconds, in which the optimizing compiler costs more than it saves.
export RUBATO_JAVA_OPTIONS=${RUBATO_JAVA_OPTIONS:--XX:TieredStopAtLevel=1}
suite=${1:-}
shift || true

case $suite in
  all)
    (use_tools)
    # The long Java tests count work and not time, so they can take what the others leave idle.
    (
      status=0
      nice -n 19 src/test/run.sh long || status=1
      src/test/run.sh lint || status=1
      src/test/run.sh exports || status=1
      exit "$status"
    ) > target/other-tests.log 2>&1 &
    status=0
    src/test/run.sh door || status=1
    src/test/run.sh ros || status=1
    wait $! || status=1
    cat target/other-tests.log
    exit "$status"
    ;;
  long)
    mvn --batch-mode --no-transfer-progress surefire:test -Dgroups=long -DexcludedGroups= -Drubato.jit=
    ;;
  lint)
    use_tools
    ruff check --no-cache
    ruff format --no-cache --check
    mypy
    shellcheck --external-sources bin/rubato .ci/run src/test/run.sh src/test/env/prepare.sh
    if [[ -z ${CI:-} ]] && ! command -v npm > /dev/null; then
      echo "the page is not linted, since that needs npm" >&2
    else
      src/test/run.sh page
    fi
    ;;
  page)
    use_page_tools
    page=src/main/resources/rubato/page
    prettier --print-width 120 "${1:---check}" --log-level warn "$page"/*.{js,css}
    eslint --config src/build/eslint.config.cjs "$page"
    tsc --allowJs --checkJs --noEmit --strict --target es2022 --module es2022 --moduleResolution bundler \
      --lib es2023,dom,dom.iterable "$page"/*.js
    ;;
  door)
    use_tools
    python -m pytest --numprocesses=3 src/test/door "$@"
    ;;
  bench)
    use_tools
    RUBATO_JAVA_OPTIONS=-Xmx2g python src/test/door/bench.py "$@"
    ;;
  shift)
    java -cp target/rubato.jar:target/test-classes rubato.sim.ShiftBenchmark "$@"
    ;;
  matching)
    java -Xmx3g -cp target/rubato.jar:target/test-classes rubato.execution.MatchingBenchmark "$@"
    ;;
  exports)
    use_tools
    python -m pytest src/test/exports "$@"
    ;;
  ros)
    use_ros
    tf=$(stand_in tf2_msgs any)
    nav2_jazzy=$(stand_in nav2_msgs jazzy)
    nav2_humble=$(stand_in nav2_msgs humble)
    workspace=$root/target/ros-$ROS_DISTRO
    colcon_build "$root" "$workspace" -DRUBATO_WERROR=ON
    overlay "$workspace/install"
    # The first run has neither stand-in, which shows that a plain fleet needs none.
    status=0
    # These tests mostly wait for robots, so a few run at once where pytest can do that.
    ! python3 -c 'import xdist' 2> /dev/null || set -- --numprocesses=3 "$@"
    run() { on_loopback python3 -m pytest src/test/ros "$@" || [[ $? == 5 ]]; }
    run -m "not tf and not nav2" "$@" || status=1
    overlay "$tf"
    (overlay "$nav2_jazzy" && run -m "tf or nav2" "$@") || status=1
    (overlay "$nav2_humble" && run -m nav2 "$@") || status=1
    exit "$status"
    ;;
  *)
    echo "usage: $0 all | long | lint | page | exports | door | ros | bench | shift | matching" >&2
    exit 2
    ;;
esac
