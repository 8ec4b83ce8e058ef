# Defines gapfit::gapfit, the static library, and on hosts gapfit::shared.
include("${CMAKE_CURRENT_LIST_DIR}/gapfit-targets.cmake")
