# Defines bezimp::bezimp, which has bezimp's headers and Python's. There is no bezimp library.
# A program also links Python::Python, and an extension Python::Module. Find Python first to choose which one is used.
if(TARGET bezimp::bezimp)
  return()
endif()

if(NOT Python_INCLUDE_DIRS AND NOT Python3_INCLUDE_DIRS)
  include(CMakeFindDependencyMacro)
  find_dependency(Python 3.11 COMPONENTS Interpreter Development.Module)
endif()

get_filename_component(bezimp_INCLUDE_DIR "${CMAKE_CURRENT_LIST_DIR}/../include" ABSOLUTE)
add_library(bezimp::bezimp INTERFACE IMPORTED)
target_include_directories(bezimp::bezimp INTERFACE "${bezimp_INCLUDE_DIR}")
if(Python_INCLUDE_DIRS)
  target_include_directories(bezimp::bezimp INTERFACE ${Python_INCLUDE_DIRS})
else()
  target_include_directories(bezimp::bezimp INTERFACE ${Python3_INCLUDE_DIRS})
endif()
