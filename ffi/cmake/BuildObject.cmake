# Compiles the Rust code to one object file. It runs at build time, when the environment is known:
#
#     cmake -DCARGO=... -DFLAGS=... -DRUST_TARGET=... -DFOLDER=... -DOBJECT=... -P BuildObject.cmake
#
# ARCHIVE, if it is set, receives Rust's own archive.

# Cargo takes flags from one place only, and the environment comes first, even if it is empty.
string(ASCII 31 separator)
if(DEFINED ENV{CARGO_ENCODED_RUSTFLAGS})
    string(REPLACE "${separator}" ";" callers_flags "$ENV{CARGO_ENCODED_RUSTFLAGS}")
elseif(DEFINED ENV{RUSTFLAGS})
    string(REGEX REPLACE "[ \t\n]+" ";" callers_flags "$ENV{RUSTFLAGS}")
endif()
set(flags ${callers_flags} ${FLAGS})
if(FLAGS AND DEFINED callers_flags)
    list(JOIN flags "${separator}" encoded)
    set(ENV{CARGO_ENCODED_RUSTFLAGS} "${encoded}")
elseif(FLAGS)
    list(JOIN FLAGS "','" quoted)
    list(APPEND CARGO --config "target.'${RUST_TARGET}'.rustflags=['${quoted}']")
endif()

# Each way of building has its own object in cargo's folder, so that the right one is there whenever
# cargo finds nothing to do.
string(MD5 variant "${CARGO};${flags}")
set(built "${FOLDER}/gapfit-${variant}.o")
file(LOCK "${FOLDER}/gapfit.lock")
execute_process(COMMAND ${CARGO} -- --cfg gapfit_standalone "--emit=obj=${built}"
    COMMAND_ERROR_IS_FATAL ANY)
file(COPY_FILE "${built}" "${OBJECT}")
if(ARCHIVE)
    file(COPY_FILE "${FOLDER}/libgapfit_ffi.a" "${ARCHIVE}")
endif()
