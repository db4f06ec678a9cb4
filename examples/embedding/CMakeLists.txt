# With an environment that has bezimp active: cmake -S . -B build && cmake --build build && build/embed
cmake_minimum_required(VERSION 3.18)
project(embed C)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Embed)
find_package(Threads REQUIRED)
execute_process(COMMAND "${Python_EXECUTABLE}" -m bezimp config --cmake-dir
                OUTPUT_VARIABLE BEZIMP_CMAKE_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(bezimp CONFIG REQUIRED HINTS "${BEZIMP_CMAKE_DIR}")

add_executable(embed embed.c hits.c)
set_target_properties(embed PROPERTIES ENABLE_EXPORTS ON)  # for a static libpython
target_compile_definitions(embed PRIVATE BEZIMP_DETAILED=1)  # statuses name the kind of a bad argument
target_link_libraries(embed PRIVATE bezimp::bezimp Python::Python Threads::Threads)
