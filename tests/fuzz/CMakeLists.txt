# Each <name>.cpp here defines LLVMFuzzerTestOneInput and has its first inputs in seeds/<name>/. With DEPOTWISE_FUZZ
# it is linked to libFuzzer (see scripts/fuzz); otherwise to driver.cpp. Either way its test is a short seeded run.
if(NOT TARGET depotwise_server)
  return()
endif()

add_library(fuzz_driver OBJECT driver.cpp)
depotwise_warnings(fuzz_driver)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/driver\\.cpp$")
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  depotwise_warnings(fuzz_${name})
  target_compile_definitions(fuzz_${name} PRIVATE DEPOTWISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(fuzz_${name} PRIVATE depotwise_server)
  set(folders ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name})
  if(DEPOTWISE_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    # libFuzzer writes what it finds into its first folder.
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
    list(PREPEND folders ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
  else()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_driver)
  endif()
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} -seed=1 -runs=5000 ${folders})
endforeach()
