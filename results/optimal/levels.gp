# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,948 font "sans,9" fontscale 2.25 linewidth 3 dashlength 1.85 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./levels.png"
data = "./levels.dat"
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
set xrange [0.7799040934787:641.1044693582]
set logscale x
unset yzeroaxis
set xtics ("1" 1, "2" 2, "5" 5, "10" 10, "20" 20, "50" 50, "100" 100, "200" 200, "500" 500)
unset logscale y
set yrange [1.28416857427:1430.27608431]
set logscale y
set xzeroaxis linetype -1 linewidth 0.5
set ytics ("3" 3, "10" 10, "30" 30, "100" 100, "300" 300, "1000" 1000)
plot NaN, \
    data index 0 using 1:2 with lines linecolor rgb "#0072b2" linewidth 1.2, \
    data index 1 using 1:2 with lines linecolor rgb "#d55e00" linewidth 1.2 dashtype (8.3333, 4.1667), \
    data index 2 using 1:2 with lines linecolor rgb "#009e73" linewidth 1.2 dashtype (2, 3.3333)

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:316]
set label "the best λ" at 83.7,19.395 left
set label "the success rule with s = 1" at 83.7,7.245 left
set label "the success rule with s = 2" at 270.9,19.395 left
set label "zeros left" at 252.23,36.675 center
set label "mean λ" at 8.775,176.49 center rotate by 90
set label "OneMax, n = 1000, comma selection" at 234,306.4 center
$sample0 << END
51.3 19.395
76.5 19.395
END
$sample1 << END
51.3 7.245
76.5 7.245
END
$sample2 << END
238.5 19.395
263.7 19.395
END
plot NaN, \
    $sample0 using 1:2 with lines linecolor rgb "#0072b2" linewidth 1.2, \
    $sample1 using 1:2 with lines linecolor rgb "#d55e00" linewidth 1.2 dashtype (8.3333, 4.1667), \
    $sample2 using 1:2 with lines linecolor rgb "#009e73" linewidth 1.2 dashtype (2, 3.3333)
unset multiplot
