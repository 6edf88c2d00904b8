# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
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
set bmargin at screen 0.15099; set tmargin at screen 0.9302
unset logscale x
set xrange [52.48074602498:1905460717.963]
set logscale x
unset yzeroaxis
set xtics ("10²" 100, "10³" 1000, "10⁴" 10000, "10⁵" 100000, "10⁶" 1000000, "10⁷" 10000000, "10⁸" 100000000, "10⁹" 1000000000)
unset logscale y
set yrange [12.3204590284:87.08327527224]
unset xzeroaxis
set ytics ("20" 20, "30" 30, "40" 40, "50" 50, "60" 60, "70" 70, "80" 80)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 1 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2" dashtype (10,8)

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set label "4.213 n ln n − 4.31 n" at 189,7.245 left
set label "n (bars: 95% bootstrap intervals)" at 246.82,24.525 center
set label "mean evaluations / n" at 8.775,164.34 center rotate by 90
set label "onemax, sa-comma, s = 1, F = 1.5" at 234,294.25 center
$sample0 << END
165.6 7.245
181.8 7.245
END
plot NaN, \
    $sample0 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2" dashtype (10,8)
unset multiplot
