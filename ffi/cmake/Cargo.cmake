# Sets `result` to the command line that runs `cargo <subcommand>` for a Rust target, or natively
# if `target` is empty.
#
# If rustup has not added the target, this falls back on a toolchain that has the source
# of Rust's core library, such as Debian's, and builds that too.
function(gapfit_cargo_command result subcommand target)
    find_program(GAPFIT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin"
        NO_CMAKE_FIND_ROOT_PATH DOC "The cargo that builds gapfit")
    if(NOT GAPFIT_CARGO)
        message(FATAL_ERROR "gapfit: cargo was not found. Install Rust, or set GAPFIT_CARGO.")
    endif()
    set(arguments ${subcommand} --locked --target-dir "${GAPFIT_CARGO_TARGET_DIR}")
    get_filename_component(folder "${GAPFIT_CARGO}" DIRECTORY)
    if(NOT target)
        # Unless it is told, cargo would follow CARGO_BUILD_TARGET or the user's configuration.
        _gapfit_ask_rustc(host "${folder}" host-tuple)
        if(host)
            list(APPEND arguments --target ${host})
        endif()
        set(${result} "${GAPFIT_CARGO}" ${arguments} PARENT_SCOPE)
        return()
    endif()
    list(APPEND arguments --target ${target})

    _gapfit_ask_rustc(libraries "${folder}" target-libdir --target ${target})
    file(GLOB core_library "${libraries}/libcore-*.rlib")
    if(core_library)
        set(${result} "${GAPFIT_CARGO}" ${arguments} PARENT_SCOPE)
        return()
    endif()

    foreach(candidate "${folder}" /usr/bin)
        _gapfit_ask_rustc(sysroot "${candidate}" sysroot)
        if(EXISTS "${sysroot}/lib/rustlib/src/rust/library/core")
            set(${result} "${CMAKE_COMMAND}" -E env "RUSTC=${candidate}/rustc" RUSTC_BOOTSTRAP=1
                "${candidate}/cargo" ${arguments} -Zbuild-std=core PARENT_SCOPE)
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "gapfit: Rust's library for ${target} is missing. Run "
        "`rustup target add ${target}`. On Debian, "
        "`apt-get install rustc-web cargo-web rust-web-src` works too.")
endfunction()

function(_gapfit_ask_rustc result folder)
    execute_process(COMMAND "${folder}/rustc" --print ${ARGN}
        OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    set(${result} "${answer}" PARENT_SCOPE)
endfunction()
