#!/bin/sh
command -v node >/dev/null 2>&1 || {
  echo 'The lab needs Node 20.19+ or 22.12+, and found none: install the LTS from https://nodejs.org.' >&2
  exit 2
}
exec node "$(dirname -- "$0")/lab" check "$@"
