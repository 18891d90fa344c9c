# wardrop_load_late(NAME PURPOSE text LIBRARIES path... HEADERS header... SYMBOLS symbol...)
#
# Arranges for a library to be loaded when a run first needs it: see src/base/late.h. It writes
# <late/NAME.h>, which includes the library's HEADERS and turns each of SYMBOLS into a look into the
# table wt_late_NAME. The first of LIBRARIES is the one to load.
#
# Nothing then refers to the library itself, so the linker leaves it out. A symbol that is missing
# from the list still works, but brings the library back at start-up, and cli/start_up fails.
set(wardrop_late_folder ${PROJECT_BINARY_DIR}/generated)

function(wardrop_load_late name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" PURPOSE "LIBRARIES;HEADERS;SYMBOLS")
  list(GET arg_LIBRARIES 0 library)
  get_filename_component(library ${library} REALPATH)
  get_filename_component(folder ${library} DIRECTORY)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE description)
  if(NOT description MATCHES "SONAME +([^\n]+)")
    message(FATAL_ERROR "${library} is not a shared library")
  endif()
  set(soname ${CMAKE_MATCH_1})

  set(includes "#include \"base/late.h\"\n")
  foreach(header IN LISTS arg_HEADERS)
    string(APPEND includes "#include <${header}>\n")
  endforeach()
  set(count 0)
  foreach(symbol IN LISTS arg_SYMBOLS)
    string(APPEND names "    WT_LATE_NAME(${symbol}),\n")
    string(APPEND macros "typedef __typeof__(${symbol}) wt_type_of_${symbol};\n#undef ${symbol}\n"
           "#define ${symbol} WT_LATE(wt_late_${name}, ${count}, wt_type_of_${symbol})\n")
    math(EXPR count "${count} + 1")
  endforeach()

  set(stem ${wardrop_late_folder}/late/${name})
  file(CONFIGURE OUTPUT ${stem}.h @ONLY CONTENT [[
#pragma once
@includes@
extern wt_late_library wt_late_@name@;

@macros@]])
  file(CONFIGURE OUTPUT ${stem}.c @ONLY CONTENT [[
@includes@
static const char *const names[] = {
@names@    0};
static void *addresses[@count@];
wt_late_library wt_late_@name@ = {"@soname@", "@folder@", "@arg_PURPOSE@", names, addresses, false};
]])
  set(wardrop_late_sources ${wardrop_late_sources} ${stem}.c PARENT_SCOPE)
  set(wardrop_late_files ${wardrop_late_files} ${library} PARENT_SCOPE)
endfunction()

# Sets `result` to the Debian packages that hold those libraries, which dpkg-shlibdeps cannot see.
function(wardrop_late_packages result)
  execute_process(COMMAND dpkg-query --search ${wardrop_late_files}
                  OUTPUT_VARIABLE owners ERROR_QUIET)
  string(REGEX REPLACE ":[^\n]*\n" ";" packages "${owners}")
  set(${result} ${packages} PARENT_SCOPE)
endfunction()
