# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,912 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./figure2.png"
data = "./figure2.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set boxwidth 0.21333 absolute
set multiplot

set lmargin at screen 0.085577; set rmargin at screen 0.97308
set bmargin at screen 0.15099; set tmargin at screen 0.9302
unset logscale x
set xrange [-0.7:4.7]
unset yzeroaxis
set xtics ("1000" 0, "2000" 1, "3000" 2, "4000" 3, "5000" 4)
unset logscale y
set yrange [1.511475435236:3.440914172241]
unset xzeroaxis
set ytics ("2" 2, "2.5" 2.5, "3" 3)
plot NaN, \
    data index 0 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#0072b2", \
    data index 0 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 1.2, \
    data index 1 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#d55e00", \
    data index 1 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 1.2, \
    data index 2 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#009e73", \
    data index 2 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 1.2

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:304]
set object rectangle from 125.1,4.245 to 141.3,10.245 fillcolor rgb "#0072b2" fillstyle solid noborder
set label "sa-plus" at 148.5,7.245 left
set object rectangle from 200.7,4.245 to 216.9,10.245 fillcolor rgb "#d55e00" fillstyle solid noborder
set label "sa-comma" at 224.1,7.245 left
set object rectangle from 276.3,4.245 to 292.5,10.245 fillcolor rgb "#009e73" fillstyle solid noborder
set label "comma" at 299.7,7.245 left
set label "n (boxes: quartiles\073 whiskers: 5% and 95%)" at 249.53,24.525 center
set label "evaluations / (n log₂ n)" at 8.775,164.34 center rotate by 90
set label "onemax, s = 1, F = 1.5" at 234,294.25 center
plot NaN
unset multiplot
