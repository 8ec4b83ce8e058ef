# Builds the examples as a project of its own, against an installed gapfit. Set GAPFIT_GIT_URL to
# fetch and build gapfit instead.

cmake_minimum_required(VERSION 3.21)
project(gapfit_examples LANGUAGES C CXX)

if(GAPFIT_GIT_URL)
    set(GAPFIT_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
    include(FetchContent)
    FetchContent_Declare(gapfit GIT_REPOSITORY "${GAPFIT_GIT_URL}" GIT_TAG "${GAPFIT_GIT_TAG}")
    FetchContent_MakeAvailable(gapfit)
else()
    find_package(gapfit 0.1 REQUIRED)
endif()
find_package(Threads REQUIRED)

add_compile_options(-Wall -Wextra -Werror)

foreach(example minimal live replicas own_search tracker)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE gapfit::gapfit)
endforeach()

add_executable(scheduler scheduler.cpp)
target_compile_features(scheduler PRIVATE cxx_std_17)
target_link_libraries(scheduler PRIVATE gapfit::gapfit)

add_executable(two_threads two_threads.c)
target_link_libraries(two_threads PRIVATE gapfit::shared Threads::Threads)
