# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,627 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./stalls.png"
data = "./stalls.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.13462; set rmargin at screen 0.34487
set bmargin at screen 0.33589; set tmargin at screen 0.84043
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008403153537818:1.313078471117]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.01" 0.01, "0.1" 0.1, "1" 1)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 3 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 6 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 9 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 12 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0.44872; set rmargin at screen 0.65897
set bmargin at screen 0.33589; set tmargin at screen 0.84043
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008583414605774:1.312006994562]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.01" 0.01, "0.1" 0.1, "1" 1)
plot NaN, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 4 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 7 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 10 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 13 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0.76282; set rmargin at screen 0.97308
set bmargin at screen 0.33589; set tmargin at screen 0.84043
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008519216888699:1.312385885472]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.01" 0.01, "0.1" 0.1, "1" 1)
plot NaN, \
    data index 2 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 5 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 8 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 11 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 14 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:209]
set label "mutation = standard" at 105.3,31.545 left
set label "mutation = resample" at 105.3,19.395 left
set label "mutation = shift" at 105.3,7.245 left
set label "mutation = flip:1" at 261.9,31.545 left
set label "mutation = heavy:1.5:10" at 261.9,19.395 left
set label "success rate s (bars: 95% bootstrap intervals)" at 261,48.825 center
set label "rounding = nearest" at 112.2,182.63 center
set label "rounding = down" at 259.2,182.63 center
set label "rounding = up" at 406.2,182.63 center
set label "mean generations /" at 8.775,122.93 center rotate by 90
set label "budget, capped at 1" at 20.925,122.93 center rotate by 90
set label "onemax, n = 10000, sa-comma, F = 1.5" at 234,199.28 center
$sample0 << END
81.9 31.545
99.9 31.545
END
$sample1 << END
90.9 31.545
END
$sample2 << END
81.9 19.395
99.9 19.395
END
$sample3 << END
90.9 19.395
END
$sample4 << END
81.9 7.245
99.9 7.245
END
$sample5 << END
90.9 7.245
END
$sample6 << END
238.5 31.545
256.5 31.545
END
$sample7 << END
247.5 31.545
END
$sample8 << END
238.5 19.395
256.5 19.395
END
$sample9 << END
247.5 19.395
END
plot NaN, \
    $sample0 using 1:2 with lines linewidth 1.2 linecolor rgb "#0072b2", \
    $sample1 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    $sample2 using 1:2 with lines linewidth 1.2 linecolor rgb "#d55e00", \
    $sample3 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    $sample4 using 1:2 with lines linewidth 1.2 linecolor rgb "#009e73", \
    $sample5 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    $sample6 using 1:2 with lines linewidth 1.2 linecolor rgb "#cc79a7", \
    $sample7 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    $sample8 using 1:2 with lines linewidth 1.2 linecolor rgb "#e69f00", \
    $sample9 using 1:2 with linespoints linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark
unset multiplot
