cmake_minimum_required(VERSION 3.25)
project(depotwise VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Distribution center location under uncertain demand and transport costs")

option(DEPOTWISE_PROGRAM "Build the program as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(DEPOTWISE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DEPOTWISE_BENCHMARKS "Build the benchmarks" OFF)
option(DEPOTWISE_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  # Release keeps assertions: a broken invariant must fail its job, not return a wrong plan.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2" CACHE STRING "Flags of the Release build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
include(cmake/layers.cmake)

add_subdirectory(core)
if(DEPOTWISE_PROGRAM)
  foreach(layer IN ITEMS api server)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${layer}/CMakeLists.txt)
      add_subdirectory(${layer})
    endif()
  endforeach()
endif()
if(DEPOTWISE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
