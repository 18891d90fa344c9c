cmake_minimum_required(VERSION 3.18)
project(wardrop-track VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Follows a road network's Wardrop equilibrium as demand changes")

option(WARDROP_TESTS "Build the tests (needs CUnit)" OFF)
option(WARDROP_WERROR "Treat warnings in src/ as errors" OFF)
option(WARDROP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No fused multiply-add: results must not depend on the processor.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_link_options(LINKER:--as-needed)
if(WARDROP_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/dependencies.cmake)
include(cmake/embed.cmake)

function(wardrop_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wformat=2 -Wvla
                         -Wstrict-prototypes -Wmissing-prototypes -Wfloat-conversion
                         $<$<BOOL:${WARDROP_WERROR}>:-Werror>)
endfunction()

# Everything but the command line, compiled once.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER core_sources EXCLUDE REGEX "/src/cli/[^/]*$")
file(GLOB assets CONFIGURE_DEPENDS plots/*.gp src/report/web/* networks/brussels.graphml)
wardrop_embed(${PROJECT_BINARY_DIR}/assets.c ${assets})
add_library(wardrop_core STATIC ${core_sources} ${wardrop_late_sources}
            ${PROJECT_BINARY_DIR}/assets.c)
target_include_directories(wardrop_core PUBLIC src)
target_include_directories(wardrop_core SYSTEM PUBLIC ${wardrop_late_folder})
target_compile_definitions(wardrop_core PUBLIC _GNU_SOURCE WT_VERSION="${PROJECT_VERSION}")
target_link_libraries(wardrop_core PUBLIC ${wardrop_dependencies})
wardrop_warnings(wardrop_core)

# The shared library exports only what wardrop.h marks with WT_API. The program and the tests use
# more than that, and link the static one.
add_library(wardrop SHARED $<TARGET_OBJECTS:wardrop_core>)
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
set_target_properties(wardrop PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1
                      LINK_DEPENDS ${exports})
target_link_options(wardrop PRIVATE LINKER:--version-script=${exports})
target_include_directories(wardrop INTERFACE $<INSTALL_INTERFACE:include>)
target_link_libraries(wardrop PRIVATE ${wardrop_dependencies})

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(wardrop-track ${cli_sources})
target_link_libraries(wardrop-track PRIVATE wardrop_core)
wardrop_warnings(wardrop-track)

include(cmake/python.cmake)
include(cmake/install.cmake)

if(WARDROP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
