# The matching in one call: its flash, and its instructions beside a textbook's, for each type.

foreach(type float int32)
    add_check(footprint_match-${type} figures/matching/footprint.c gapfit)
    add_check(measure_match_${type} figures/matching/measure.c gapfit)
    target_sources(measure_match_${type} PRIVATE figures/matching/textbook.c)
endforeach()
target_compile_definitions(footprint_match-int32 PRIVATE INTEGERS)
target_compile_definitions(measure_match_int32 PRIVATE INTEGERS)
