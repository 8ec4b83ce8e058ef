# Links the minimal program against a release bundle, with FLAGS given as add_compile_options.

cmake_minimum_required(VERSION 3.21)
project(gapfit_bundle_example LANGUAGES C)

add_compile_options(-Wall -Wextra -Werror "${FLAGS}")
find_package(gapfit 0.1 REQUIRED)

add_executable(minimal ../host/minimal.c)
target_link_libraries(minimal PRIVATE gapfit::gapfit)
