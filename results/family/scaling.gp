# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1944,1140 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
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

set lmargin at screen 0.070139; set rmargin at screen 0.49201
set bmargin at screen 0.24868; set tmargin at screen 0.94618
unset logscale x
set xrange [28.6408022697:572.051014693]
set logscale x
unset yzeroaxis
set xtics ("50" 50, "100" 100, "200" 200, "500" 500)
unset logscale y
set yrange [2.835509640009:37.40948233232]
set logscale y
unset xzeroaxis
set ytics ("5" 5, "10" 10, "20" 20)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 2 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 3 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 4 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark, \
    data index 5 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#56b4e9" pointtype 4 pointsize mark, \
    data index 6 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#000000" pointtype 12 pointsize mark, \
    data index 14 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 6 pointsize mark, \
    data index 16 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 4 pointsize mark, \
    data index 18 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 12 pointsize mark

set lmargin at screen 0.55868; set rmargin at screen 0.98056
set bmargin at screen 0.24868; set tmargin at screen 0.94618
unset logscale x
set xrange [28.6408022697:572.051014693]
set logscale x
unset yzeroaxis
set xtics ("50" 50, "100" 100, "200" 200, "500" 500)
unset logscale y
set yrange [13.17311665714:1303.116399209]
set logscale y
unset xzeroaxis
set ytics ("20" 20, "50" 50, "100" 100, "200" 200, "500" 500, "1000" 1000)
plot NaN, \
    data index 7 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 8 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 9 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 10 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 11 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark, \
    data index 12 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#56b4e9" pointtype 4 pointsize mark, \
    data index 13 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#000000" pointtype 12 pointsize mark, \
    data index 15 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 6 pointsize mark, \
    data index 17 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 4 pointsize mark, \
    data index 19 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 12 pointsize mark

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:648]; set yrange [0:380]
set label "sa-comma, s = 1, F = 1.5" at 81.9,55.845 left
set label "sa-plus, s = 1, F = 1.5" at 81.9,43.695 left
set label "comma" at 81.9,31.545 left
set label "plus" at 81.9,19.395 left
set label "sa-ga, s = 4, F = 1.5" at 81.9,7.245 left
set label "two-rate, F = 2" at 351.9,55.845 left
set label "sa-rate, s = 4, F = 1.5" at 351.9,43.695 left
set label "self-adaptive, F = 2, lambda = ceil(8*ln(n))" at 351.9,31.545 left
set label "ga, lambda = ceil(sqrt(ln(n)))" at 351.9,19.395 left
set label "plus, mutation = flip:1" at 351.9,7.245 left
set label "n (bars: 95% bootstrap intervals)" at 342.23,73.125 center
set label "onemax" at 182.14,366.52 center
set label "leadingones" at 498.71,366.52 center
set label "mean evaluations / n" at 8.775,227.03 center rotate by 90
$sample0 << END
58.5 55.845
74.7 55.845
END
$sample1 << END
58.5 43.695
74.7 43.695
END
$sample2 << END
58.5 31.545
74.7 31.545
END
$sample3 << END
58.5 19.395
74.7 19.395
END
$sample4 << END
58.5 7.245
74.7 7.245
END
$sample5 << END
328.5 55.845
344.7 55.845
END
$sample6 << END
328.5 43.695
344.7 43.695
END
$sample7 << END
328.5 31.545
344.7 31.545
END
$sample8 << END
328.5 19.395
344.7 19.395
END
$sample9 << END
328.5 7.245
344.7 7.245
END
plot NaN, \
    $sample0 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    $sample1 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    $sample2 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    $sample3 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    $sample4 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark, \
    $sample5 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#56b4e9" pointtype 4 pointsize mark, \
    $sample6 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#000000" pointtype 12 pointsize mark, \
    $sample7 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#0072b2" pointtype 6 pointsize mark, \
    $sample8 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#d55e00" pointtype 4 pointsize mark, \
    $sample9 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#009e73" pointtype 12 pointsize mark
unset multiplot
