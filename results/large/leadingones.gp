# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./leadingones.png"
data = "./leadingones.dat"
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
set xrange [63.09573444802:15848931.92461]
set logscale x
unset yzeroaxis
set xtics ("10²" 100, "10³" 1000, "10⁴" 10000, "10⁵" 100000, "10⁶" 1000000, "10⁷" 10000000)
unset logscale y
set yrange [3324.284348444:3.45007955717e+14]
set logscale y
unset xzeroaxis
set ytics ("10⁴" 10000, "10⁶" 1000000, "10⁸" 100000000, "10¹⁰" 10000000000, "10¹²" 1000000000000, "10¹⁴" 1e+14)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 2 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2" dashtype (10,8), \
    data index 3 using 1:2 with lines linewidth 1.2 linecolor rgb "#d55e00" dashtype (10,8)

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set label "sa-comma" at 78.3,7.245 left
set label "plus" at 170.1,7.245 left
set label "1.3 n^2.002" at 261.9,7.245 left
set label "0.859 n^2" at 353.7,7.245 left
set label "n (bars: 95% bootstrap intervals)" at 252.23,24.525 center
set label "mean evaluations" at 8.775,164.34 center rotate by 90
set label "leadingones, s = 1, F = 1.5" at 234,294.25 center
$sample0 << END
54.9 7.245
71.1 7.245
END
$sample1 << END
146.7 7.245
162.9 7.245
END
$sample2 << END
238.5 7.245
254.7 7.245
END
$sample3 << END
330.3 7.245
346.5 7.245
END
plot NaN, \
    $sample0 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    $sample1 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    $sample2 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2" dashtype (10,8), \
    $sample3 using 1:2 with lines linewidth 1.2 linecolor rgb "#d55e00" dashtype (10,8)
unset multiplot
