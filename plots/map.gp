# ---- Map style ----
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

