# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,1068 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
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

set lmargin at screen 0.097115; set rmargin at screen 0.48894
set bmargin at screen 0.4361; set tmargin at screen 0.94045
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
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#440154" pointtype 7 pointsize mark, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#422670" pointtype 5 pointsize mark, \
    data index 2 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#3e4987" pointtype 13 pointsize mark, \
    data index 3 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#31668b" pointtype 11 pointsize mark, \
    data index 4 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#28828b" pointtype 6 pointsize mark, \
    data index 5 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#239d86" pointtype 4 pointsize mark, \
    data index 6 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#3fb573" pointtype 12 pointsize mark, \
    data index 14 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#70cc56" pointtype 7 pointsize mark, \
    data index 16 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#a9d239" pointtype 5 pointsize mark, \
    data index 18 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e5d41c" pointtype 13 pointsize mark

set lmargin at screen 0.58125; set rmargin at screen 0.97308
set bmargin at screen 0.4361; set tmargin at screen 0.94045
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
    data index 7 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#440154" pointtype 7 pointsize mark, \
    data index 8 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#422670" pointtype 5 pointsize mark, \
    data index 9 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#3e4987" pointtype 13 pointsize mark, \
    data index 10 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#31668b" pointtype 11 pointsize mark, \
    data index 11 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#28828b" pointtype 6 pointsize mark, \
    data index 12 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#239d86" pointtype 4 pointsize mark, \
    data index 13 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#3fb573" pointtype 12 pointsize mark, \
    data index 15 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#70cc56" pointtype 7 pointsize mark, \
    data index 17 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#a9d239" pointtype 5 pointsize mark, \
    data index 19 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e5d41c" pointtype 13 pointsize mark

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:356]
set label "sa-comma, s = 1, F = 1.5" at 126.9,116.6 left
set label "sa-plus, s = 1, F = 1.5" at 126.9,104.45 left
set label "comma" at 126.9,92.295 left
set label "plus" at 126.9,80.145 left
set label "sa-ga, s = 4, F = 1.5" at 126.9,67.995 left
set label "two-rate, F = 2" at 126.9,55.845 left
set label "sa-rate, s = 4, F = 1.5" at 126.9,43.695 left
set label "self-adaptive, F = 2, lambda = ceil(8*ln(n))" at 126.9,31.545 left
set label "ga, lambda = ceil(sqrt(ln(n)))" at 126.9,19.395 left
set label "plus, mutation = flip:1" at 126.9,7.245 left
set label "n (bars: 95% bootstrap intervals)" at 252.23,133.88 center
set label "onemax" at 137.14,341.77 center
set label "leadingones" at 363.71,341.77 center
set label "mean evaluations / n" at 8.775,245.03 center rotate by 90
$sample0 << END
103.5 116.6
121.5 116.6
END
$sample1 << END
112.5 116.6
END
$sample2 << END
103.5 104.45
121.5 104.45
END
$sample3 << END
112.5 104.45
END
$sample4 << END
103.5 92.295
121.5 92.295
END
$sample5 << END
112.5 92.295
END
$sample6 << END
103.5 80.145
121.5 80.145
END
$sample7 << END
112.5 80.145
END
$sample8 << END
103.5 67.995
121.5 67.995
END
$sample9 << END
112.5 67.995
END
$sample10 << END
103.5 55.845
121.5 55.845
END
$sample11 << END
112.5 55.845
END
$sample12 << END
103.5 43.695
121.5 43.695
END
$sample13 << END
112.5 43.695
END
$sample14 << END
103.5 31.545
121.5 31.545
END
$sample15 << END
112.5 31.545
END
$sample16 << END
103.5 19.395
121.5 19.395
END
$sample17 << END
112.5 19.395
END
$sample18 << END
103.5 7.245
121.5 7.245
END
$sample19 << END
112.5 7.245
END
plot NaN, \
    $sample0 using 1:2 with lines linewidth 1.2 linecolor rgb "#440154", \
    $sample1 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#440154" pointtype 7 pointsize mark, \
    $sample2 using 1:2 with lines linewidth 1.2 linecolor rgb "#422670" dashtype (10,8), \
    $sample3 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#422670" pointtype 5 pointsize mark, \
    $sample4 using 1:2 with lines linewidth 1.2 linecolor rgb "#3e4987" dashtype (14,6,3,6), \
    $sample5 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#3e4987" pointtype 13 pointsize mark, \
    $sample6 using 1:2 with lines linewidth 1.2 linecolor rgb "#31668b", \
    $sample7 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#31668b" pointtype 11 pointsize mark, \
    $sample8 using 1:2 with lines linewidth 1.2 linecolor rgb "#28828b" dashtype (10,8), \
    $sample9 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#28828b" pointtype 6 pointsize mark, \
    $sample10 using 1:2 with lines linewidth 1.2 linecolor rgb "#239d86" dashtype (14,6,3,6), \
    $sample11 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#239d86" pointtype 4 pointsize mark, \
    $sample12 using 1:2 with lines linewidth 1.2 linecolor rgb "#3fb573", \
    $sample13 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#3fb573" pointtype 12 pointsize mark, \
    $sample14 using 1:2 with lines linewidth 1.2 linecolor rgb "#70cc56" dashtype (10,8), \
    $sample15 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#70cc56" pointtype 7 pointsize mark, \
    $sample16 using 1:2 with lines linewidth 1.2 linecolor rgb "#a9d239" dashtype (14,6,3,6), \
    $sample17 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#a9d239" pointtype 5 pointsize mark, \
    $sample18 using 1:2 with lines linewidth 1.2 linecolor rgb "#e5d41c", \
    $sample19 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#e5d41c" pointtype 13 pointsize mark
unset multiplot
