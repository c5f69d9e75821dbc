#!/bin/sh
# Builds a copy of the checkout with ThreadSanitizer, and runs teams and solvers side by side under
# it. That takes clang and LLVM's OpenMP runtime, which tells the sanitizer of its barriers. macOS
# has the same two, so this build also goes without the calls that only Linux has.
set -eu
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$work"
cd "$work"

autoreconf --install
./configure --quiet --disable-shared --disable-dependency-tracking --disable-linux-calls \
    CC="${CLANG:-clang}" CFLAGS="-O1 -g1 -fsanitize=thread"
make -s -j"${JOBS:-$(nproc)}" all tests/api/check_api tests/io/check_io

linux_only='madvise|mallopt|memrchr|mempcpy|prctl|pthread_getcpuclockid|reallocarray|sched_getaffinity'
linux_only="$linux_only|sigtimedwait|strchrnul|strerror_l|strerror_r|_ZGV.*"
if find src -name '*.o' -exec nm -u {} + | grep -E " ($linux_only)\$"; then
    echo "$0: these calls belong behind a feature test in src/base/system.c" >&2
    exit 1
fi

export TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1 OMP_WAIT_POLICY=passive
CK_RUN_SUITE=threads CK_FORK=no tests/api/check_api
CK_RUN_SUITE=pieces CK_FORK=no tests/io/check_io
src/exgap batch instances --out results --quiet
