#include "support/junction.h"

const char *write_crossroads(void) {
    write_file("town/config.csv", "long_length,speed,crs\nkm,kph,EPSG:32631\n");
    write_file("town/node.csv", "node_id,x_coord,y_coord,zone_id,through\n"
                                "x,0,0,,yes\nn,0,1000,,yes\ne,1000,0,,yes\n"
                                "s,0,-1000,s,yes\nw,-1000,0,w,yes\n");
    write_file(
        "town/link.csv",
        "link_id,from_node_id,to_node_id,directed,length,latency,vdf_fftt,slope_per_vehicle\n"
        "sx,s,x,1,1,affine,1,0\nxs,x,s,1,1,affine,1,0\n"
        "wx,w,x,1,1,affine,1,0\nxw,x,w,1,1,affine,1,0\n"
        "nx,n,x,1,1,affine,1,0\nxn,x,n,1,1,affine,1,0\n"
        "ex,e,x,1,1,affine,1,0\nxe,x,e,1,1,affine,1,0\n"
        "bypass,s,w,1,1.5,affine,2,0.01\n");
    write_file("town/demand.csv", "o_zone_id,d_zone_id,volume\ns,w,1000\n");
    return "town";
}
