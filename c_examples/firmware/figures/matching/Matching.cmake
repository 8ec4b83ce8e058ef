# The matching in one call: its flash, and its instructions beside a textbook's, for each type.

foreach(type float int32)
    add_executable(footprint_match_${type} EXCLUDE_FROM_ALL figures/matching/footprint.c ${board})
    add_executable(measure_match_${type} EXCLUDE_FROM_ALL figures/matching/measure.c
        figures/matching/textbook.c ${board})
endforeach()
target_compile_definitions(footprint_match_int32 PRIVATE INTEGERS)
target_compile_definitions(measure_match_int32 PRIVATE INTEGERS)
