#!/bin/sh
# Install the Fortran module files, which meson does not.
# Arguments: the built library, and the folder for them (absolute, or under the prefix).
set -eu
case $2 in
    /*) target=${DESTDIR:-}$2 ;;
    *) target=$MESON_INSTALL_DESTDIR_PREFIX/$2 ;;
esac
mkdir -p "$target"
cp "$1".p/*.mod "$target"
