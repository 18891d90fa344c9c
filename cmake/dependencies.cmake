# Finds the libraries that we link, and lists them in wardrop_dependencies.
find_package(PkgConfig REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
pkg_check_modules(IGRAPH REQUIRED IMPORTED_TARGET igraph>=0.10)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl>=2.5)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(HDF5 REQUIRED IMPORTED_TARGET hdf5)
pkg_check_modules(LIBXML2 REQUIRED IMPORTED_TARGET libxml-2.0)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(READOSM REQUIRED IMPORTED_TARGET readosm)
find_library(GLPK_LIBRARY glpk REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

set(wardrop_dependencies
    PkgConfig::IGRAPH PkgConfig::GSL PkgConfig::JANSSON PkgConfig::INIH PkgConfig::HDF5
    PkgConfig::LIBXML2 PkgConfig::ZLIB PkgConfig::READOSM
    ${GLPK_LIBRARY} ${CSV_LIBRARY} OpenMP::OpenMP_C
    Threads::Threads ${CMAKE_DL_LIBS} m)

# Those that are loaded only when a run needs them, with all that we use of each.
include(cmake/late.cmake)
wardrop_load_late(hdf5 PURPOSE "OMX files"
  LIBRARIES ${HDF5_LINK_LIBRARIES} HEADERS hdf5.h
  SYMBOLS H5Acreate2 H5Aget_space H5Aget_type H5Aopen H5Aread H5Awrite H5Dcreate2
    H5Dget_create_plist H5Dget_space H5Dget_type H5Dread H5Dwrite H5Eget_auto2 H5Eset_auto2
    H5Fcreate H5Fflush H5Fget_file_image H5Fopen H5Gcreate2 H5Gopen2 H5Idec_ref H5Iget_type
    H5Lexists H5Lget_info H5Literate H5Oopen H5P_CLS_DATASET_CREATE_ID_g H5P_CLS_FILE_ACCESS_ID_g
    H5P_CLS_FILE_CREATE_ID_g H5P_CLS_GROUP_CREATE_ID_g H5Pall_filters_avail H5Pcreate H5Pget_chunk
    H5Pget_external_count H5Pget_layout H5Pset_chunk H5Pset_deflate H5Pset_fapl_core
    H5Pset_file_image H5Pset_obj_track_times H5Pset_shuffle H5Screate H5Screate_simple
    H5Sget_simple_extent_dims H5Sget_simple_extent_ndims H5Sget_simple_extent_npoints
    H5Sselect_hyperslab H5T_C_S1_g H5T_IEEE_F64LE_g H5T_NATIVE_DOUBLE_g H5T_NATIVE_INT_g
    H5T_NATIVE_LLONG_g H5T_STD_I32LE_g H5Tcopy H5Tget_class H5Tget_size H5Tis_variable_str
    H5Tset_size H5Tset_strpad H5check_version H5open)
wardrop_load_late(xml PURPOSE "GraphML and other XML files"
  LIBRARIES ${LIBXML2_LINK_LIBRARIES} HEADERS libxml/SAX2.h libxml/parser.h
  SYMBOLS xmlCreatePushParserCtxt xmlCtxtUseOptions xmlFreeParserCtxt xmlInitParser xmlParseChunk
    xmlSAX2GetLineNumber xmlStopParser xmlStrlen)
wardrop_load_late(readosm PURPOSE "OpenStreetMap extracts"
  LIBRARIES ${READOSM_LINK_LIBRARIES} HEADERS readosm.h
  SYMBOLS readosm_close readosm_open readosm_parse)
wardrop_load_late(igraph PURPOSE "searching and drawing networks"
  LIBRARIES ${IGRAPH_LINK_LIBRARIES} HEADERS igraph.h
  SYMBOLS igraph_connected_components igraph_create igraph_destroy igraph_distances_dijkstra
    igraph_error igraph_error_handler_ignore igraph_get_shortest_paths_dijkstra
    igraph_layout_kamada_kawai igraph_matrix_destroy igraph_matrix_init igraph_matrix_scale
    igraph_matrix_set_col igraph_set_error_handler igraph_set_warning_handler igraph_strerror
    igraph_subcomponent igraph_vcount igraph_vector_destroy igraph_vector_init
    igraph_vector_int_destroy igraph_vector_int_init igraph_vector_int_resize igraph_vector_int_size
    igraph_vector_max igraph_vector_which_max igraph_vss_1 igraph_vss_all
    igraph_warning_handler_ignore)
wardrop_load_late(glpk PURPOSE "the GLPK reference"
  LIBRARIES ${GLPK_LIBRARY} HEADERS glpk.h
  SYMBOLS glp_add_cols glp_add_rows glp_create_prob glp_delete_prob glp_error_hook glp_free_env
    glp_get_col_prim glp_get_num_cols glp_get_obj_val glp_get_status glp_init_env glp_init_smcp
    glp_load_matrix glp_set_col_bnds glp_set_col_stat glp_set_mat_col glp_set_obj_coef
    glp_set_row_bnds glp_set_row_stat glp_simplex glp_term_hook)
