# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,873 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./totals.png"
data = "./totals.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.097115; set rmargin at screen 0.97308
set bmargin at screen 0.15773; set tmargin at screen 0.97175
unset logscale x
set xrange [41.58818855513:6011.322173087]
set logscale x
unset yzeroaxis
set xtics ("50" 50, "100" 100, "200" 200, "500" 500, "1000" 1000, "2000" 2000, "5000" 5000)
unset logscale y
set yrange [1.0679344:1.4504056]
set xzeroaxis linetype -1 linewidth 0.5
set ytics ("1.1" 1.1, "1.15" 1.15, "1.2" 1.2, "1.25" 1.25, "1.3" 1.3, "1.35" 1.35, "1.4" 1.4, "1.45" 1.45)
plot NaN, \
    data index 0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    data index 1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    data index 2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    data index 3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:291]
set label "s = 1, F = 1.1" at 36.9,7.245 left
set label "s = 1, F = 1.5" at 153.9,7.245 left
set label "s = 2, F = 1.1" at 270.9,7.245 left
set label "s = 2, F = 1.5" at 387.9,7.245 left
set label "n" at 252.23,24.525 center
set label "evaluations, over those of the best λ" at 8.775,164.34 center rotate by 90
$sample0 << END
4.5 7.245
29.7 7.245
END
$sample1 << END
121.5 7.245
146.7 7.245
END
$sample2 << END
238.5 7.245
263.7 7.245
END
$sample3 << END
355.5 7.245
380.7 7.245
END
plot NaN, \
    $sample0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    $sample1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    $sample2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    $sample3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2
unset multiplot
