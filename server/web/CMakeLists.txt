# Bundles the pages and builds them into depotwise_server. Packages and bundles stay in the build folder.
find_program(NODE_PROGRAM NAMES node nodejs REQUIRED)
find_program(NPM_PROGRAM npm REQUIRED)

set(work ${CMAKE_CURRENT_BINARY_DIR})
set(manifests package.json package-lock.json .npmrc)
list(TRANSFORM manifests PREPEND ${PROJECT_SOURCE_DIR}/)
add_custom_command(
  OUTPUT ${work}/installed.stamp
  COMMAND ${CMAKE_COMMAND} -E copy ${manifests} ${work}
  COMMAND ${NPM_PROGRAM} ci --omit=dev --prefer-offline --loglevel=error
  COMMAND ${CMAKE_COMMAND} -E touch installed.stamp
  DEPENDS ${manifests}
  WORKING_DIRECTORY ${work}
  COMMENT "Installing the dashboard's packages"
  VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* public/*)
list(FILTER sources EXCLUDE REGEX "\\.d\\.ts$")
set(assets index.html docs.html icon.svg app.js app.css docs.js docs.css outline.json licenses.txt)
list(TRANSFORM assets PREPEND ${work}/dist/)
list(TRANSFORM assets APPEND .gz OUTPUT_VARIABLE gzipped)
# The sources are copied beside the packages, so that an import can resolve to no other copy of a package.
add_custom_command(
  OUTPUT ${assets} ${gzipped}
  COMMAND ${CMAKE_COMMAND} -E rm -rf src public dist
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/src src
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/public public
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/bundle.js bundle.js
  COMMAND ${NODE_PROGRAM} bundle.js
  DEPENDS ${work}/installed.stamp bundle.js ${sources}
  WORKING_DIRECTORY ${work}
  COMMENT "Bundling the dashboard"
  VERBATIM)

add_library(depotwise_web STATIC assets.cpp)
depotwise_expose(depotwise_web server)
depotwise_warnings(depotwise_web)
depotwise_embed(depotwise_web web BASE ${work}/dist FILES ${assets} ${gzipped})
target_link_libraries(depotwise_server PUBLIC depotwise_web)
