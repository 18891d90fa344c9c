# One program holds every suite. A suite is a file, tests/FOLDER/test_NAME.c, called FOLDER/NAME.
pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)
file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_executable(wardrop-tests ${suites} ${support} fuzz/targets.c)
target_include_directories(wardrop-tests PRIVATE .)
target_compile_options(wardrop-tests PRIVATE -O1 -Wall)
target_compile_definitions(wardrop-tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                 BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(wardrop-tests PRIVATE wardrop_core PkgConfig::CUNIT)

foreach(suite IN LISTS suites)
  string(REGEX REPLACE "test_(.*)\\.c$" "\\1" name ${suite})
  add_test(NAME ${name} COMMAND wardrop-tests ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1200)
endforeach()

# The system's Python comes first, since it is the one that has Debian's packages.
find_program(WARDROP_PYTHON python3 HINTS /usr/bin)
set(python_environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
    OPENBLAS_NUM_THREADS=1 WARDROP_PROGRAM=${PROJECT_BINARY_DIR}/wardrop-track)
if(WARDROP_SANITIZE)
  # Python is not built with ASan, so that is loaded first, with the C++ library that it hooks.
  # Python frees little at its exit; api/run and a test of memory look for our own leaks.
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND python_environment LD_PRELOAD=${asan}:libstdc++.so.6 ASAN_OPTIONS=detect_leaks=0)
endif()
add_test(NAME python COMMAND ${WARDROP_PYTHON} -m pytest WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python PROPERTIES ENVIRONMENT "${python_environment}" TIMEOUT 1200)

# Short programs on the public header alone. The tests run them.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
foreach(example IN LISTS examples)
  get_filename_component(name ${example} NAME_WE)
  add_executable(example-${name} ${example})
  target_link_libraries(example-${name} PRIVATE wardrop_core)
  wardrop_warnings(example-${name})
endforeach()

# scripts/fuzz builds this, with clang and with all the code instrumented.
if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link")
  add_executable(wardrop-fuzz fuzz/fuzzer.c fuzz/targets.c)
  target_link_options(wardrop-fuzz PRIVATE -fsanitize=fuzzer)
  target_include_directories(wardrop-fuzz PRIVATE .)
  target_link_libraries(wardrop-fuzz PRIVATE wardrop_core)
endif()
