/* Speed limits as OpenStreetMap spells them, all in km/h. */
#ifndef WT_FORMATS_OSM_SPEEDS_H
#define WT_FORMATS_OSM_SPEEDS_H

/* Of one value such as "50" or "25 mph"; else NaN. */
double wt_osm_stated_speed(const char *value);

/* Of one value that leaves the limit to the law, such as "RU:urban" or "DE:zone30"; else NaN. */
double wt_osm_implied_speed(const char *value);

/* Of a tag whose every value names its unit, such as "25 mph"; else NaN. */
double wt_osm_speed_with_unit(const char *tag);

#endif
