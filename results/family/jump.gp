# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,948 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./jump.png"
data = "./jump.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.097115; set rmargin at screen 0.97308
set bmargin at screen 0.1837; set tmargin at screen 0.93332
unset logscale x
set xrange [1.84:6.16]
unset yzeroaxis
set xtics ("2" 2, "3" 3, "4" 4, "5" 5, "6" 6)
unset logscale y
set yrange [574.4831357204:42017353400.96]
set logscale y
unset xzeroaxis
set ytics ("10³" 1000, "10⁴" 10000, "10⁵" 100000, "10⁶" 1000000, "10⁷" 10000000, "10⁸" 100000000, "10⁹" 1000000000, "10¹⁰" 10000000000)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    data index 1 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    data index 2 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    data index 3 using 1:2:3:4 with yerrorlines linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    data index 4 using 1:2:3:4 with yerrorlines linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:316]
set label "standard mutation" at 38.7,19.395 left
set label "heavy-tailed mutation" at 38.7,7.245 left
set label "stagnation detection" at 193.5,19.395 left
set label "self-adjusting GA" at 193.5,7.245 left
set label "GA with λ = K" at 348.3,19.395 left
set label "K (bars: 95% bootstrap intervals)" at 252.23,36.675 center
set label "mean evaluations" at 8.775,176.49 center rotate by 90
set label "Jump, n = 40" at 234,306.4 center
$sample0 << END
6.3 19.395
31.5 19.395
END
$sample1 << END
6.3 7.245
31.5 7.245
END
$sample2 << END
161.1 19.395
186.3 19.395
END
$sample3 << END
161.1 7.245
186.3 7.245
END
$sample4 << END
315.9 19.395
341.1 19.395
END
plot NaN, \
    $sample0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize mark linewidth 1.2, \
    $sample1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize mark linewidth 1.2, \
    $sample2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize mark linewidth 1.2, \
    $sample3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize mark linewidth 1.2, \
    $sample4 using 1:2 with linespoints linecolor rgb "#e69f00" pointtype 6 pointsize mark linewidth 1.2
unset multiplot
