# depotwise_embed(<target> <set> BASE <folder> FILES <file>...)
#
# Puts files in the binary through the assembler's .incbin, which costs nothing to compile or to start.
# The target's sources include "depotwise/embedded/<set>.hpp" and get, in namespace depotwise::embedded::<set>:
#
#   std::span<const File> files();                                // {name, bytes}, sorted by name
#   std::optional<std::string_view> find(std::string_view name);
#
# A file's name is its path below BASE. A file may be the output of a custom command in the calling folder.
function(depotwise_embed target set)
  cmake_parse_arguments(ARG "" "BASE" "FILES" ${ARGN})
  cmake_path(ABSOLUTE_PATH ARG_BASE NORMALIZE)
  list(SORT ARG_FILES)
  list(LENGTH ARG_FILES count)
  set(paths "")
  set(blobs "")
  set(entries "")
  foreach(path IN LISTS ARG_FILES)
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY ${ARG_BASE} NORMALIZE)
    cmake_path(RELATIVE_PATH path BASE_DIRECTORY ${ARG_BASE} OUTPUT_VARIABLE name)
    list(LENGTH paths index)
    list(APPEND paths ${path})
    string(APPEND blobs "DEPOTWISE_INCBIN(${set}_${index}, \"${path}\")\n")
    string(APPEND entries "      DEPOTWISE_FILE(${set}_${index}, \"${name}\"),\n")
  endforeach()

  set(root ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.hpp.in ${root}/depotwise/embedded/${set}.hpp @ONLY)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cpp.in ${root}/${set}.cpp @ONLY)
  set_source_files_properties(${root}/${set}.cpp TARGET_DIRECTORY ${target} PROPERTIES
                              OBJECT_DEPENDS "${paths}" SKIP_UNITY_BUILD_INCLUSION ON)
  target_sources(${target} PRIVATE ${root}/${set}.cpp)
  target_include_directories(${target} PRIVATE ${root})
endfunction()
