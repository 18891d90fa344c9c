# ---- Style ----
formats = "png svg"
png_zoom = 1.5
typeface = "DejaVu Sans"
line_width = 1.8
dashes = "-"
mark_size = 0.8
dot_size = 0.35
band_opacity = 0.22
ink = 0x222222
muted = 0x666666
rise = 0xc8402f
fall = 0x2166ac

# After Okabe and Ito's palette for the colour-blind, without its pale yellow. The ninth is grey.
array colours[9] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, \
                    0x8c6d31, 0x555555]

set border 3 lc rgb muted
set tics nomirror out scale 0.5, 0 textcolor rgb ink
set grid back lt 1 lw 0.7 lc rgb "#e2e2e2"
set key Left reverse samplen 2.5 textcolor rgb ink

# ---- Helpers ----
data = name . ".dat"

# Places are given in pixels from the top left corner.
px(x) = 1.0 * x / width
py(y) = 1 - 1.0 * y / height

# The svg terminal counts font sizes in pixels, and the others in points. An SVG also names fonts
# for readers who lack the typeface; &#44; is a comma, which gnuplot would not pass on.
font_size(points) = format eq "svg" ? (points * 4 + 1) / 3 : points
family(weight) = format eq "svg" \
    ? typeface . "&#44; Verdana&#44; sans-serif" . (weight eq "" ? "" : " " . weight) \
    : typeface . (weight eq "" ? "" : ":" . weight)
sized(points) = sprintf("%s,%g", family(""), font_size(points))
bold(points) = sprintf("%s,%g", family("Bold"), font_size(points))

terminal(format) = format eq "svg" \
    ? "svg size width, height dynamic" \
    : "pngcairo size width * png_zoom, height * png_zoom fontscale png_zoom " \
      . "linewidth png_zoom pointscale 1.3 * png_zoom dashlength png_zoom"
begin(format) = "set terminal " . terminal(format) . " font sized(11) rounded background 'white';" \
    . "set output name . '.' . format; unset label;" \
    . "set label heading noenhanced at screen px(16), py(24) font bold(heading_size) tc rgb ink"
