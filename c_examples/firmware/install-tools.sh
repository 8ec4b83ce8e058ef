# Installs the cross toolchains and emulators that are missing. Source it after common.sh.
# shellcheck shell=bash

install_arm_tools() {
    need cmake cmake make
    need arm-none-eabi-gcc gcc-arm-none-eabi
    # Without the library, gcc prints the bare name.
    [ -f "$(arm-none-eabi-gcc -print-file-name=libc.a)" ] || apt_install libnewlib-arm-none-eabi
    need_qemu qemu-system-arm qemu-system-arm
    need_rust_targets thumbv7em-none-eabihf thumbv7em-none-eabi thumbv6m-none-eabi
}

install_riscv_tools() {
    need riscv64-unknown-elf-gcc gcc-riscv64-unknown-elf
    [ -f "$(riscv64-unknown-elf-gcc -print-file-name=picolibc.specs)" ] ||
        apt_install picolibc-riscv64-unknown-elf
    need_qemu qemu-system-riscv32 qemu-system-misc
    need_rust_targets riscv32imc-unknown-none-elf
}

# need_qemu COMMAND PACKAGE
#
# QEMU's packages must all have one version, so if some are from Debian's backports, the rest must
# be too. The list of sources is temporary, and leaves the machine's own alone.
need_qemu() {
    command -v "$1" >/dev/null && return
    if [[ $(dpkg-query --show 'qemu*' 2>/dev/null) != *'~bpo'* ]]; then
        apt_install "$2"
        return
    fi
    local suite mirror apt_sources=""
    suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    if ! grep -Eqs "^[^#]*$suite-backports" /etc/apt/sources.list /etc/apt/sources.list.d/*; then
        # shellcheck disable=SC2016
        mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $suite" |
            grep -m 1 '/debian/$') || fail "no Debian mirror to take $suite-backports from"
        apt_sources=$(mktemp --suffix .list)
        [ ! -f /etc/apt/sources.list ] || cat /etc/apt/sources.list >"$apt_sources"
        echo "deb $mirror $suite-backports main" >>"$apt_sources"
    fi
    apt_install --target-release "$suite-backports" "$2"
    rm -f "$apt_sources"
}

# Where rustup cannot download, Debian's Rust builds the core library from its source. It goes
# into /usr/bin, behind rustup's on the path, and gapfit's CMake files find it there.
need_rust_targets() {
    local sysroot
    sysroot=$(/usr/bin/rustc --print sysroot 2>/dev/null) || sysroot=/nonexistent
    [ -d "$sysroot/lib/rustlib/src/rust/library/core" ] ||
        timeout 120 rustup target add "$@" >/dev/null 2>&1 ||
        apt_install rustc-web cargo-web rust-web-src
}
