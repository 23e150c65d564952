#!/bin/sh
# Install the named system tools if they are missing: compiler, python, mpi, flang, coads, cdo,
# cxx, r, octave, arm and windows (each a cross compiler and its emulator).
# Says what it will run first. Without the rights, prints the one command to run and fails.
set -eu
PYTHON=${PYTHON:-python3}

has() { command -v "$1" >/dev/null 2>&1; }

present() {
    case $1 in
        compiler) has "${FC:-gfortran}" && has "${CC:-cc}" ;;
        python) "$PYTHON" -c 'import ensurepip, os, sysconfig
assert os.path.exists(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ;;
        mpi) has pkg-config && { has mpifort.mpich ||
            echo end | mpifort -x f95 -ffree-form - -o /dev/null 2>/dev/null; } ;;
        flang) has flang-new-19 || has flang ;;
        coads) [ -e /usr/share/ferret-vis/data/coads_climatology.cdf ] ;;
        cdo) has cdo ;;
        cxx) has "${CXX:-c++}" ;;
        r) has R && has Rscript ;;
        octave) has octave-cli ;;
        arm) has aarch64-linux-gnu-gfortran && has qemu-aarch64 ;;
        windows) has x86_64-w64-mingw32-gfortran-posix && has wine ;;
    esac
}

for manager in apt-get dnf zypper pacman apk brew none; do has $manager && break; done

packages_for() {
    case $manager:$1 in
        apt-get:compiler | apk:compiler) echo gfortran gcc libc-dev ;;
        dnf:compiler) echo gcc-gfortran gcc ;;
        zypper:compiler | pacman:compiler) echo gcc-fortran gcc ;;
        brew:compiler) echo gcc ;;
        apt-get:python) echo python3-venv python3-dev ;;
        dnf:python | zypper:python) echo python3-devel ;;
        apk:python) echo python3-dev ;;
        apt-get:mpi) echo mpich libmpich-dev pkg-config ;;
        *:mpi) echo mpich pkgconf ;;
        apt-get:flang) echo flang-19 ;;
        apt-get:coads) echo ferret-datasets ;;
        apt-get:cxx | apk:cxx) echo g++ ;;
        dnf:cxx | zypper:cxx) echo gcc-c++ ;;
        pacman:cxx | brew:cxx) echo gcc ;;
        apt-get:r) echo r-base-core make ;;
        dnf:r) echo R-core-devel ;;
        zypper:r) echo R-base-devel ;;
        apk:r) echo R R-dev make ;;
        apt-get:arm) echo gfortran-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user ;;
        apt-get:windows) echo gfortran-mingw-w64-x86-64-posix wine wine64 ;;
        *) echo "$1" ;;
    esac
}

missing=
for tool; do present "$tool" || missing="$missing $(packages_for "$tool")"; done
[ -n "$missing" ] || exit 0

case $manager in
    apt-get) command="apt-get update -q && apt-get install -qy --no-install-recommends$missing" ;;
    dnf | zypper) command="$manager install -y$missing" ;;
    pacman) command="pacman -S --noconfirm --needed$missing" ;;
    apk) command="apk add$missing" ;;
    brew) command="brew install$missing" ;;
    none) echo "Missing:$missing (the compiler is gfortran). Install that and try again." >&2; exit 1 ;;
esac

if [ "$(id -u)" = 0 ] || [ $manager = brew ]; then
    run=
elif has sudo && sudo -n true 2>/dev/null; then
    run=sudo
else
    echo "Missing:$missing. Run this, then try again:" >&2
    echo "    sudo sh -c '$command'" >&2
    exit 1
fi
echo "Missing:$missing. Installing with: $command"
$run env DEBIAN_FRONTEND=noninteractive sh -c "$command"
