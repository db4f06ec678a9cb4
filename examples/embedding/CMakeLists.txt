# cmake -S . -B build -DPython_EXECUTABLE=<a Python that has bezimp> && cmake --build build && build/embed
cmake_minimum_required(VERSION 3.18)
project(embed C)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Embed)
find_package(Threads REQUIRED)
execute_process(COMMAND "${Python_EXECUTABLE}" -c "import bezimp; print(bezimp.get_include(), end='')"
                OUTPUT_VARIABLE BEZIMP_INCLUDE RESULT_VARIABLE FAILED)
if(FAILED)
  message(FATAL_ERROR "${Python_EXECUTABLE} cannot import bezimp")
endif()

add_executable(embed embed.c)
set_target_properties(embed PROPERTIES ENABLE_EXPORTS ON)  # for a static libpython
target_include_directories(embed PRIVATE "${BEZIMP_INCLUDE}")
target_compile_definitions(embed PRIVATE PYTHON_EXECUTABLE="${Python_EXECUTABLE}")
target_link_libraries(embed PRIVATE Python::Python Threads::Threads)
