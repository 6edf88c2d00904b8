# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,984 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./scaling.png"
data = "./scaling.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.074038; set rmargin at screen 0.97308
set bmargin at screen 0.21402; set tmargin at screen 0.93622
unset logscale x
set xrange [69.18309709189:1445439.770746]
set logscale x
unset yzeroaxis
set xtics ("10²" 100, "3×10²" 300, "10³" 1000, "3×10³" 3000, "10⁴" 10000, "3×10⁴" 30000, "10⁵" 100000, "3×10⁵" 300000, "10⁶" 1000000)
unset logscale y
set yrange [3.428228533546:89.6069124977]
set logscale y
unset xzeroaxis
set ytics ("5" 5, "10" 10, "20" 20, "50" 50)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    data index 1 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    data index 2 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    data index 3 using 1:2:3:4 with yerrorlines linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    data index 4 using 1:2:3:4 with yerrorlines linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2, \
    data index 5 using 1:2:3:4 with yerrorlines linecolor rgb "#56b4e9" pointtype 4 pointsize mark linewidth 1.2, \
    data index 6 using 1:2:3:4 with yerrorlines linecolor rgb "#000000" pointtype 12 pointsize mark linewidth 1.2, \
    data index 7 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 10 pointsize mark linewidth 1.2, \
    data index 8 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 1 pointsize mark linewidth 1.2, \
    data index 9 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 3 pointsize mark linewidth 1.2

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:328]
set label "sa-comma" at 47.7,31.545 left
set label "sa-plus" at 47.7,19.395 left
set label "comma" at 47.7,7.245 left
set label "plus" at 159.3,31.545 left
set label "sa-ga" at 159.3,19.395 left
set label "two-rate" at 159.3,7.245 left
set label "sa-rate" at 270.9,31.545 left
set label "ga" at 270.9,19.395 left
set label "self-adaptive" at 270.9,7.245 left
set label "RLS" at 382.5,31.545 left
set label "n (bars: 95% bootstrap intervals)" at 246.82,48.825 center
set label "mean evaluations / n" at 8.775,188.64 center rotate by 90
set label "onemax" at 234,318.56 center
$sample0 << END
15.3 31.545
40.5 31.545
END
$sample1 << END
15.3 19.395
40.5 19.395
END
$sample2 << END
15.3 7.245
40.5 7.245
END
$sample3 << END
126.9 31.545
152.1 31.545
END
$sample4 << END
126.9 19.395
152.1 19.395
END
$sample5 << END
126.9 7.245
152.1 7.245
END
$sample6 << END
238.5 31.545
263.7 31.545
END
$sample7 << END
238.5 19.395
263.7 19.395
END
$sample8 << END
238.5 7.245
263.7 7.245
END
$sample9 << END
350.1 31.545
375.3 31.545
END
plot NaN, \
    $sample0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    $sample1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    $sample2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    $sample3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    $sample4 using 1:2 with linespoints linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2, \
    $sample5 using 1:2 with linespoints linecolor rgb "#56b4e9" pointtype 4 pointsize mark linewidth 1.2, \
    $sample6 using 1:2 with linespoints linecolor rgb "#000000" pointtype 12 pointsize mark linewidth 1.2, \
    $sample7 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 10 pointsize mark linewidth 1.2, \
    $sample8 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 1 pointsize mark linewidth 1.2, \
    $sample9 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 3 pointsize mark linewidth 1.2
unset multiplot
