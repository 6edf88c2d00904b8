# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,1020 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./tolerance.png"
data = "./tolerance.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.10865; set rmargin at screen 0.97308
set bmargin at screen 0.24221; set tmargin at screen 0.93891
unset logscale x
set xrange [-0.04:1.04]
unset yzeroaxis
set xtics ("0" 0, "0.2" 0.2, "0.4" 0.4, "0.6" 0.6, "0.8" 0.8, "1" 1)
unset logscale y
set yrange [2385.407021952:115451.9951797]
set logscale y
unset xzeroaxis
set ytics ("5×10³" 5000, "10⁴" 10000, "2×10⁴" 20000, "5×10⁴" 50000, "10⁵" 100000)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    data index 1 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#0072b2", \
    data index 2 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    data index 3 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#d55e00", \
    data index 4 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    data index 5 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#009e73", \
    data index 6 using 1:2:3:4 with yerrorlines linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    data index 7 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#cc79a7", \
    data index 8 using 1:2:3:4 with yerrorlines linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2, \
    data index 9 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#e69f00", \
    data index 10 using 1:2:3:4 with yerrorlines linecolor rgb "#56b4e9" pointtype 4 pointsize mark linewidth 1.2, \
    data index 11 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#56b4e9"

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:340]
set label "sa-comma, s = 0.25" at 110.7,43.695 left
set label "sa-comma, s = 1" at 110.7,31.545 left
set label "sa-comma, s = 2" at 110.7,19.395 left
set label "sa-comma, s = 3" at 110.7,7.245 left
set label "plus" at 270.9,43.695 left
set label "comma" at 270.9,31.545 left
set label "lower bound (censored)" at 270.9,19.395 left
set label "one-bit noise p" at 254.93,60.975 center
set label "mean evaluations" at 8.775,200.79 center rotate by 90
set label "onemax, n = 200, F = 1.5, max_evaluations = 100000, noise = bit:p" at 234,330.7 center
$sample0 << END
78.3 43.695
103.5 43.695
END
$sample1 << END
78.3 31.545
103.5 31.545
END
$sample2 << END
78.3 19.395
103.5 19.395
END
$sample3 << END
78.3 7.245
103.5 7.245
END
$sample4 << END
238.5 43.695
263.7 43.695
END
$sample5 << END
238.5 31.545
263.7 31.545
END
$sample6 << END
251.1 19.395
END
plot NaN, \
    $sample0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    $sample1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    $sample2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    $sample3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    $sample4 using 1:2 with linespoints linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2, \
    $sample5 using 1:2 with linespoints linecolor rgb "#56b4e9" pointtype 4 pointsize mark linewidth 1.2, \
    $sample6 using 1:2 with points pointtype 8 pointsize 1.9 * mark linecolor rgb "#000000"
unset multiplot
