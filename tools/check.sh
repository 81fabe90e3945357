#!/bin/sh
# Runs R CMD check, shows testthat's report and fails on any error or warning.
#
# Usage: sh tools/check.sh tarball [option of R CMD check]...
set -eu
cd "$(dirname "$1")"
tarball=$(basename "$1")
shift

# An empty repository keeps the check from asking CRAN about dependencies, so that its result is
# the same with and without a network.
mkdir -p repository/src/contrib
: > repository/src/contrib/PACKAGES
echo 'options(repos = c(CRAN = paste0("file://", Sys.getenv("BURRLIFE_REPOSITORY"))))' > Rprofile

rm -rf burrlife.Rcheck
status=0
BURRLIFE_REPOSITORY="$PWD/repository" R_PROFILE_USER="$PWD/Rprofile" \
  R CMD check --no-manual "$@" "$tarball" || status=$?

for report in burrlife.Rcheck/tests/testthat.Rout*; do
  if [ -f "$report" ]; then sed -n '/^> test_check/,$p' "$report"; fi
done

if [ "$status" != 0 ] || grep -Eq '^Status: .*(ERROR|WARNING)' burrlife.Rcheck/00check.log; then
  echo "R CMD check gave an error or a warning: see $PWD/burrlife.Rcheck." >&2
  exit 1
fi
