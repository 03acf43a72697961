# A layer's headers are included as "depotwise/<layer>/...". Each layer gets an include root that holds a link to
# its own folder alone, so a target can include only the layers it links: server -> api -> core.
function(depotwise_expose target layer)
  set(root ${PROJECT_BINARY_DIR}/include/${layer})
  file(MAKE_DIRECTORY ${root}/depotwise)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${layer} ${root}/depotwise/${layer} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

function(depotwise_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                         $<$<BOOL:${DEPOTWISE_WERROR}>:-Werror>)
  # g++ 12 reports overlaps and overruns that cannot happen inside std::string and std::vector.
  target_compile_options(${target} PRIVATE
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-maybe-uninitialized>)
  # In a unity build it takes every source file for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# depotwise_library(<target> <layer> <glob>...): a static library of the sources that the globs match.
function(depotwise_library target layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${target} STATIC ${sources})
  target_compile_features(${target} PUBLIC cxx_std_20)
  depotwise_expose(${target} ${layer})
  depotwise_warnings(${target})
endfunction()
