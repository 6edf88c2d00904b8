# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./figure1.png"
data = "./figure1.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.097115; set rmargin at screen 0.97308
set bmargin at screen 0.15099; set tmargin at screen 0.9302
unset logscale x
set xrange [0.8602:4.6348]
unset yzeroaxis
set xtics ("1" 1, "1.5" 1.5, "2" 2, "2.5" 2.5, "3" 3, "3.5" 3.5, "4" 4, "4.5" 4.5)
unset logscale y
set yrange [-2.575208210902:0.09810080131639]
set xzeroaxis linetype -1 linewidth 0.5
set ytics ("-2.5" -2.5, "-2" -2, "-1.5" -1.5, "-1" -1, "-0.5" -0.5, "0" 0)
plot NaN, \
    data index 0 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2", \
    data index 1 using 1:2 with lines linewidth 1.2 linecolor rgb "#d55e00" dashtype (10,8)

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set label "the proof\047s upper bound" at 105.3,7.245 left
set label "exact, at 845 ones" at 261.9,7.245 left
set label "λ" at 252.23,24.525 center
set label "drift of the potential g₂" at 8.775,164.34 center rotate by 90
set label "onemax, n = 1000, sa-comma, s = 18, F = 1.5" at 234,294.25 center
$sample0 << END
81.9 7.245
98.1 7.245
END
$sample1 << END
238.5 7.245
254.7 7.245
END
plot NaN, \
    $sample0 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2", \
    $sample1 using 1:2 with lines linewidth 1.2 linecolor rgb "#d55e00" dashtype (10,8)
unset multiplot
