# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./figure3.png"
data = "./figure3.dat"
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
set xrange [0.008:5.192]
unset yzeroaxis
set xtics ("1" 1, "2" 2, "3" 3, "4" 4, "5" 5)
unset logscale y
set yrange [-0.03907616592:1.03996446792]
unset xzeroaxis
set ytics ("0" 0, "0.2" 0.2, "0.4" 0.4, "0.6" 0.6, "0.8" 0.8, "1" 1)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 2 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set label "n = 100" at 140.4,7.245 left
set label "n = 1000" at 221.4,7.245 left
set label "n = 10000" at 302.4,7.245 left
set label "success rate s (bars: 99% bootstrap intervals)" at 249.53,24.525 center
set label "mean generations / budget, capped at 1" at 8.775,164.34 center rotate by 90
set label "onemax, sa-comma, F = 1.5" at 234,294.25 center
$sample0 << END
117 7.245
133.2 7.245
END
$sample1 << END
198 7.245
214.2 7.245
END
$sample2 << END
279 7.245
295.2 7.245
END
plot NaN, \
    $sample0 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    $sample1 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    $sample2 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark
unset multiplot
