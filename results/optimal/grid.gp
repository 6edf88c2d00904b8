# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./grid.png"
data = "./grid.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.085577; set rmargin at screen 0.97308
set bmargin at screen 0.15099; set tmargin at screen 0.9302
unset logscale x
set xrange [1.056728796508:3.122844774274]
set logscale x
unset yzeroaxis
set xtics ("1.5" 1.5, "2" 2, "2.5" 2.5, "3" 3)
unset logscale y
set yrange [1.0089768:3.6353532]
set xzeroaxis linetype -1 linewidth 0.5
set ytics ("1.5" 1.5, "2" 2, "2.5" 2.5, "3" 3, "3.5" 3.5)
plot NaN, \
    data index 0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    data index 1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    data index 2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    data index 3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    data index 4 using 1:2 with linespoints linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set label "s = 0.5" at 72.9,7.245 left
set label "s = 1" at 152.1,7.245 left
set label "s = 1.5" at 231.3,7.245 left
set label "s = 2" at 310.5,7.245 left
set label "s = 2.5" at 389.7,7.245 left
set label "F" at 249.53,24.525 center
set label "evaluations, over those of the best λ" at 8.775,164.34 center rotate by 90
set label "n = 1000" at 234,294.25 center
$sample0 << END
40.5 7.245
65.7 7.245
END
$sample1 << END
119.7 7.245
144.9 7.245
END
$sample2 << END
198.9 7.245
224.1 7.245
END
$sample3 << END
278.1 7.245
303.3 7.245
END
$sample4 << END
357.3 7.245
382.5 7.245
END
plot NaN, \
    $sample0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    $sample1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    $sample2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    $sample3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    $sample4 using 1:2 with linespoints linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2
unset multiplot
