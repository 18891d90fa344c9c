#include "formats/demand/omx_hdf5.h"

enum {
    IMAGE_GROWTH = 1 << 20
};

/* HDF5 wants a name for an image, and looks whether a file has it. None can have this one. */
static const char IMAGE_NAME[] = "/dev/null/omx";

void wt_hdf5_release(hid_t object) {
    if (object > 0) {
        H5Idec_ref(object);
    }
}

hid_t wt_hdf5_image(const void *bytes, size_t size) {
    hid_t file = H5I_INVALID_HID;
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    bool ready = H5Pset_fapl_core(access, IMAGE_GROWTH, false) >= 0 &&
                 H5Pset_obj_track_times(creation, false) >= 0;
    if (ready && !bytes) {
        file = H5Fcreate(IMAGE_NAME, H5F_ACC_TRUNC, creation, access);
    } else if (ready && H5Pset_file_image(access, (void *)bytes, size) >= 0) {
        file = H5Fopen(IMAGE_NAME, H5F_ACC_RDONLY, access);
    }
    wt_hdf5_release(access);
    wt_hdf5_release(creation);
    return file;
}

bool wt_hdf5_transfer(hid_t matrix, hsize_t first, hsize_t count, hsize_t width, double *in,
                      const double *out) {
    hsize_t corner[2] = {first, 0};
    hsize_t sides[2] = {count, width};
    hid_t memory = H5Screate_simple(2, sides, NULL);
    hid_t stored = H5Dget_space(matrix);
    bool ok = H5Sselect_hyperslab(stored, H5S_SELECT_SET, corner, NULL, sides, NULL) >= 0 &&
              (in ? H5Dread(matrix, H5T_NATIVE_DOUBLE, memory, stored, H5P_DEFAULT, in)
                  : H5Dwrite(matrix, H5T_NATIVE_DOUBLE, memory, stored, H5P_DEFAULT, out)) >= 0;
    wt_hdf5_release(memory);
    wt_hdf5_release(stored);
    return ok;
}
