cmake_minimum_required(VERSION 3.25)
project(choose_centers LANGUAGES CXX)

set(DEPOTWISE_GIT "" CACHE STRING "A git URL to build depotwise from; if empty, an installed one is used")
if(DEPOTWISE_GIT)
  include(FetchContent)
  FetchContent_Declare(depotwise GIT_REPOSITORY ${DEPOTWISE_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(depotwise)
else()
  find_package(depotwise 0.1 REQUIRED)
endif()

add_executable(choose_centers main.cpp)
target_link_libraries(choose_centers PRIVATE depotwise::core)
