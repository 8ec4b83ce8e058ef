# The release bundle's CMake package. It defines gapfit::gapfit and gapfit::lite as the archives that
# suit the compiler's flags. GAPFIT_RUST_TARGET overrides that choice.

if(TARGET gapfit::gapfit)
    return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/RustTarget.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/host.cmake")
get_filename_component(_gapfit_root "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

gapfit_rust_target(_gapfit_archive)
if(NOT _gapfit_archive)
    set(_gapfit_archive "${CMAKE_SYSTEM_NAME} ${CMAKE_SYSTEM_PROCESSOR}")
    if(_gapfit_archive STREQUAL _gapfit_host_system)
        set(_gapfit_archive ${_gapfit_host_archive})
    endif()
elseif(_gapfit_archive_softfp AND EXISTS "${_gapfit_root}/lib/${_gapfit_archive}-softfp")
    string(APPEND _gapfit_archive -softfp)
endif()
if(NOT EXISTS "${_gapfit_root}/lib/${_gapfit_archive}/libgapfit.a")
    set(gapfit_FOUND FALSE)
    set(gapfit_NOT_FOUND_MESSAGE
        "This bundle has no archive for ${_gapfit_archive}. Build gapfit from its source.")
    return()
endif()
if(NOT gapfit_FIND_QUIETLY)
    message(STATUS "gapfit: using the archive for ${_gapfit_archive}")
endif()

function(_gapfit_import name file)
    add_library(${name} STATIC IMPORTED)
    set_target_properties(${name} PROPERTIES
        IMPORTED_LOCATION "${_gapfit_root}/lib/${_gapfit_archive}/${file}"
        INTERFACE_INCLUDE_DIRECTORIES "${_gapfit_root}/include")
    if(NOT _gapfit_archive MATCHES "-none")
        target_link_libraries(${name} INTERFACE m)
    endif()
    if(GAPFIT_DROP_UNUSED OR NOT DEFINED GAPFIT_DROP_UNUSED)
        target_link_options(${name} INTERFACE
            "LINKER:$<IF:$<PLATFORM_ID:Darwin>,-dead_strip,--gc-sections>")
    endif()
endfunction()

_gapfit_import(gapfit::gapfit libgapfit.a)
_gapfit_import(gapfit::lite libgapfit_lite.a)
