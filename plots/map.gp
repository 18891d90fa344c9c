# ---- Map style ----
# No traffic; no capacity given; then the classes of load, from the lowest.
array load_colours[8] = [0xd4d4d4, 0x8c8c8c, 0x6baed6, 0xe8c33c, 0xf08a24, 0xdc3220, 0x8e0b3a, \
                         0x35084f]
# No traffic; then the classes of flow, from the lowest.
array flow_colours[6] = [0xd4d4d4, 0x9ecae1, 0x5ba3d0, 0x2b7bba, 0x0b559f, 0x08204b]
# No change; then a fall and a rise for each class, from the smallest.
array change_colours[7] = [0xd9d9d9, 0x92c5de, 0xf4a582, 0x4393c3, 0xd6604d, 0x1b4f8f, 0x99101f]
closed_colour = 0x000000
closed_width = 0.6 + widest / 6.0
closed_dashes = "."

# A link's width in pixels, for its share of the full width.
pen(share) = thinnest + (widest - thinnest) * share
# Its points, moved to the right on a two-way road. Use -1 where traffic keeps left.
side = 1
x(share) = $1 + $3 * side * (pen(share) + thinnest * 0.6) / 2
y(share) = $2 + $4 * side * (pen(share) + thinnest * 0.6) / 2

set margins 0, 0, 0, 0
set xrange [0:width]
set yrange [0:height]
unset border
unset tics
unset grid
unset key

