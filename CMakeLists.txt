cmake_minimum_required(VERSION 3.20)
project(schemegen VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Generator of enumerators for unlabelled trees and graph classes")

option(SCHEMEGEN_TESTS "Build the tests, which need Criterion, Python and nauty's programs" OFF)
option(SCHEMEGEN_FUZZERS "Build the libFuzzer targets, which need clang" OFF)
option(SCHEMEGEN_WERROR "Make warnings errors" OFF)
set(SCHEMEGEN_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(SCHEMEGEN_GMP REQUIRED IMPORTED_TARGET gmp)

add_compile_definitions(_GNU_SOURCE SG_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes $<$<BOOL:${SCHEMEGEN_WERROR}>:-Werror>)
if(SCHEMEGEN_SANITIZE)
  add_compile_options(-fsanitize=${SCHEMEGEN_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${SCHEMEGEN_SANITIZE})
endif()
if(SCHEMEGEN_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

# schemegen finds its library, headers and schemes relative to itself, so the build tree has the
# layout of an installation, and an installation can be moved.
foreach(part BINDIR LIBDIR INCLUDEDIR DATADIR)
  file(RELATIVE_PATH SCHEMEGEN_${part} ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_${part}})
endforeach()
set(SCHEMEGEN_SCHEMEDIR ${SCHEMEGEN_DATADIR}/schemegen/schemes)
function(schemegen_stage source destination)
  get_filename_component(parent ${PROJECT_BINARY_DIR}/${destination} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${source} ${PROJECT_BINARY_DIR}/${destination} SYMBOLIC)
  install(DIRECTORY ${source}/ DESTINATION ${destination})
endfunction()
schemegen_stage(schemes ${SCHEMEGEN_SCHEMEDIR})
schemegen_stage(measures ${SCHEMEGEN_DATADIR}/schemegen/measures)
schemegen_stage(runtime/include/schemegen ${SCHEMEGEN_INCLUDEDIR}/schemegen)

add_subdirectory(runtime)
add_subdirectory(dsl)
add_subdirectory(generator)
add_subdirectory(packaging)

# What find_package(schemegen) gives its users.
include(cmake/SchemegenAddScheme.cmake)
set(schemegen_SCHEME_DIR ${PROJECT_SOURCE_DIR}/schemes)

if(SCHEMEGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples/independent-sets)
endif()
if(SCHEMEGEN_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
add_executable(ready_buffer EXCLUDE_FROM_ALL bench/ready_buffer.c)
target_link_libraries(ready_buffer PRIVATE schemegen_runtime)
