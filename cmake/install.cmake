# `cmake --install` and `cpack`. The component `program` is the package depotwise, and `library` is depotwise-dev.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/depotwise)

set(public_headers
    analysis/analysis.hpp analysis/clustering.hpp analysis/findings.hpp analysis/inquiry.hpp analysis/question.hpp
    analysis/statistics.hpp analysis/studies.hpp
    exact/mps.hpp
    model/decisions.hpp model/deprecated.hpp model/diagnostics.hpp model/network.hpp model/objective.hpp
    model/options.hpp model/plan.hpp model/result.hpp model/solution.hpp model/supply_chain.hpp
    scenarios/generate.hpp scenarios/quantities.hpp scenarios/scenarios.hpp
    solver/options.hpp solver/planner.hpp solver/result.hpp solver/size.hpp solver/solver.hpp)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES core/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/depotwise/core/${folder} COMPONENT library)
endforeach()
install(TARGETS depotwise_core EXPORT depotwise COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT depotwise NAMESPACE depotwise:: FILE depotwise-targets.cmake DESTINATION ${cmake_folder}
        COMPONENT library)
write_basic_package_version_file(depotwise-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${packaging}/depotwise-config.cmake ${PROJECT_BINARY_DIR}/depotwise-config-version.cmake
        DESTINATION ${cmake_folder} COMPONENT library)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR}-dev RENAME copyright COMPONENT library)

if(NOT DEPOTWISE_PROGRAM)
  return()
endif()

install(TARGETS depotwise COMPONENT program)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/depotwise COMPONENT program)
install(FILES openapi.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/depotwise COMPONENT program)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT program)
install(CODE "
  set(program [[$<TARGET_FILE:depotwise>]])
  set(source [[${PROJECT_SOURCE_DIR}]])
  set(scratch [[${PROJECT_BINARY_DIR}/packaging]])
  set(version [[${PROJECT_VERSION}]])
  set(bindir [[${CMAKE_INSTALL_BINDIR}]])
  set(datadir [[${CMAKE_INSTALL_DATADIR}]])
  set(docdir [[${CMAKE_INSTALL_DOCDIR}]])
  set(mandir [[${CMAKE_INSTALL_MANDIR}]])
  include([[${packaging}/system-files.cmake]])"
  COMPONENT program)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The depotwise authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME depotwise)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The command line, and the REST service with its dashboard.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "libcurl4, libpq5")  # Loaded at their first call, so not found by shlibdeps.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS openmpi-bin)
file(GLOB CPACK_DEBIAN_PROGRAM_PACKAGE_CONTROL_EXTRA ${packaging}/debian/*)

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME depotwise-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The static C++ library depotwise::core, with its headers and CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "coinor-libcbc-dev, libboost-dev, libhwy-dev, libtbb-dev, pkg-config")
include(CPack)
