# What the check scripts share. Source it after setting `root` to the top of the repository.
# shellcheck shell=bash

# One folder for cargo's work, whichever build tree asks for it.
# shellcheck disable=SC2034
cargo_folder=-DGAPFIT_CARGO_TARGET_DIR=${root:?}/target/c/cargo

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
}

# apt_install [APT_OPTION...] PACKAGE...: `apt_sources` may name a further list of sources.
apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300)
    command -v apt-get >/dev/null || fail "this is not Debian: install the equivalent of $*"
    [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
    [ -z "${apt_sources:-}" ] || apt+=(-o "Dir::Etc::SourceList=$apt_sources")
    echo "Installing $*"
    quietly "${apt[@]}" update
    quietly "${apt[@]}" install --yes --no-install-recommends --no-remove "$@"
}

# need COMMAND PACKAGE...: installs the packages if the command is missing.
need() {
    command -v "$1" >/dev/null || apt_install "${@:2}"
}

# Unpacks the examples of each release into a folder of $releases. They stand for the programs that
# users have written.
releases=$root/target/c/releases
unpack_releases() {
    local commit
    for commit in 73cae4eb1e800602e2903806b23d6053dc1e9838 7436ae7f87bd8a01c6613b214c36d9c07faaaff9; do
        git -C "$root" cat-file -e "$commit" || fail "a release is missing: run git fetch --unshallow"
        mkdir -p "$releases/${commit:0:7}"
        git -C "$root" archive "$commit" c_examples | tar -x --strip-components=1 -C "$releases/${commit:0:7}"
    done
}

# Prints each cargo feature that a build can leave out, and after it the list of all the others.
each_feature_off() {
    local all feature
    all=$(sed -n '/^full = /{:a;/]/!{N;ba};s/full = //;s/[][" \n]//g;s/,$//;p}' "$root/core/Cargo.toml")
    [ -n "$all" ] || fail "core/Cargo.toml lists no features"
    for feature in ${all//,/ }; do
        echo "$feature $(tr , '\n' <<<"$all" | grep -vx "$feature" | paste -sd ,)"
    done
}

# check_exports NM [OPTION...] LIBRARY: it must export the pinned functions, and nothing else.
check_exports() {
    diff <(sed -n 's/^function //p' "$root/ffi/tests/c_api/frozen.txt" | LC_ALL=C sort) \
        <("$@" --extern-only --defined-only | awk 'NF == 3 { print $3 }' | LC_ALL=C sort) ||
        fail "${*: -1} does not export exactly the pinned functions"
}

# check_minimal COMMAND...: it runs host/minimal.c.
check_minimal() {
    [ "$("$@" | tr -d '\r' | tr '\n' ,)" = "job 0: agent 1,job 1: agent 0,job 2: agent 1," ] ||
        fail "$* gave the wrong answer"
}

# run_on_board BOARD IMAGE
run_on_board() {
    local machine
    case $1 in
    cortex-m4*) machine=(qemu-system-arm -M mps2-an386) ;;
    cortex-m0) machine=(qemu-system-arm -M microbit) ;;
    riscv32) machine=(qemu-system-riscv32 -M virt -bios none) ;;
    esac
    timeout 600 "${machine[@]}" -display none -serial none -monitor none -icount shift=0 \
        -chardev stdio,id=console -semihosting-config enable=on,chardev=console \
        -kernel "$2" </dev/null || fail "$2 on $1"
}
