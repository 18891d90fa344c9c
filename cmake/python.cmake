# The Python package finds the shared library beside its own files. A wheel holds a copy (setup.py);
# the build folder and an installation hold a link.
include(GNUInstallDirs)
set(WARDROP_PYTHON_DIR lib/python3/dist-packages
    CACHE STRING "Where the Python package is installed, under the prefix")
set(library_name libwardrop.so.1)
file(GLOB python_files CONFIGURE_DEPENDS python/wardrop/*.py python/wardrop/py.typed)

# With PYTHONPATH=build/python, the package runs from the checkout.
set(package ${PROJECT_BINARY_DIR}/python/wardrop)
file(REMOVE_RECURSE ${package})
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS python_files ITEMS ${PROJECT_BINARY_DIR}/${library_name})
  get_filename_component(name ${file} NAME)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

get_filename_component(installed ${WARDROP_PYTHON_DIR}/wardrop ABSOLUTE
                       BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH library_from_package ${installed} ${CMAKE_INSTALL_FULL_LIBDIR}/${library_name})
set(link ${PROJECT_BINARY_DIR}/python-link/${library_name})
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python-link)
file(CREATE_LINK ${library_from_package} ${link} SYMBOLIC)
install(FILES ${python_files} ${link} DESTINATION ${WARDROP_PYTHON_DIR}/wardrop)
