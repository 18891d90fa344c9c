# wardrop_embed(OUTPUT FILE...) writes a C file that defines the table of src/base/assets.h, so
# that the program needs no data files at run time.
function(wardrop_embed output)
  set(arrays "")
  set(rows "")
  foreach(path IN LISTS ARGN)
    get_filename_component(name ${path} NAME)
    string(MAKE_C_IDENTIFIER "asset_${name}" symbol)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
    string(APPEND arrays "static const unsigned char ${symbol}[] = {${bytes}0};\n")
    string(APPEND rows "{\"${name}\", (const char *)${symbol}},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT
       "#include \"base/assets.h\"\n${arrays}const wt_asset wt_assets[] = {\n${rows}{0, 0}};\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()
