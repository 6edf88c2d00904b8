# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1944,759 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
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

set lmargin at screen 0.097222; set rmargin at screen 0.34167
set bmargin at screen 0.22945; set tmargin at screen 0.87154
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008403153537818:1.313078471117]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.003" 0.003, "0.01" 0.01, "0.03" 0.03, "0.1" 0.1, "0.3" 0.3, "1" 1)
plot NaN, \
    data index 0 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 3 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 6 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 9 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 12 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0.41667; set rmargin at screen 0.66111
set bmargin at screen 0.22945; set tmargin at screen 0.87154
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008583414605774:1.312006994562]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.003" 0.003, "0.01" 0.01, "0.03" 0.03, "0.1" 0.1, "0.3" 0.3, "1" 1)
plot NaN, \
    data index 1 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 4 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 7 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 10 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 13 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0.73611; set rmargin at screen 0.98056
set bmargin at screen 0.22945; set tmargin at screen 0.87154
unset logscale x
set xrange [0.28:6.22]
unset yzeroaxis
set xtics ("2" 2, "4" 4, "6" 6)
unset logscale y
set yrange [0.0008519216888699:1.312385885472]
set logscale y
unset xzeroaxis
set ytics ("0.001" 0.001, "0.003" 0.003, "0.01" 0.01, "0.03" 0.03, "0.1" 0.1, "0.3" 0.3, "1" 1)
plot NaN, \
    data index 2 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#0072b2" pointtype 7 pointsize mark, \
    data index 5 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#d55e00" pointtype 5 pointsize mark, \
    data index 8 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#009e73" pointtype 13 pointsize mark, \
    data index 11 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#cc79a7" pointtype 11 pointsize mark, \
    data index 14 using 1:2:3:4 with yerrorlines linewidth 1.2 linecolor rgb "#e69f00" pointtype 6 pointsize mark

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:648]; set yrange [0:253]
set label "mutation = standard" at 117,19.395 left
set label "mutation = resample" at 117,7.245 left
set label "mutation = shift" at 273.6,19.395 left
set label "mutation = flip:1" at 273.6,7.245 left
set label "mutation = heavy:1.5:10" at 430.2,19.395 left
set label "success rate s (bars: 95% bootstrap intervals)" at 351,36.675 center
set label "rounding = nearest" at 142.2,227.48 center
set label "rounding = down" at 349.2,227.48 center
set label "rounding = up" at 556.2,227.48 center
set label "mean generations / budget," at 8.775,139.28 center rotate by 90
set label "capped at 1" at 20.925,139.28 center rotate by 90
set label "onemax, n = 10000, sa-comma, F = 1.5" at 324,244.13 center
$sample0 << END
93.6 19.395
111.6 19.395
END
$sample1 << END
102.6 19.395
END
$sample2 << END
93.6 7.245
111.6 7.245
END
$sample3 << END
102.6 7.245
END
$sample4 << END
250.2 19.395
268.2 19.395
END
$sample5 << END
259.2 19.395
END
$sample6 << END
250.2 7.245
268.2 7.245
END
$sample7 << END
259.2 7.245
END
$sample8 << END
406.8 19.395
424.8 19.395
END
$sample9 << END
415.8 19.395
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
