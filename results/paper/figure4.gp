# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1404,807 font "sans,9" fontscale 2.25 linewidth 3 noenhanced
mark = 1.9
set errorbars mark
if (!exists("piped")) set output "./figure4.png"
data = "./figure4.dat"
unset key
set border linewidth 0.6
set grid linetype 1 linecolor "#dddddd" linewidth 0.4
set tics nomirror scale 0
set xtics offset 0,0.25
set ytics offset 0.4,0
set multiplot

set lmargin at screen 0.11154; set rmargin at screen 0.86731
set bmargin at screen 0.11208; set tmargin at screen 0.88963
unset logscale x
set xrange [402:1023]
unset yzeroaxis
set xtics ("500" 500, "600" 600, "700" 700, "800" 800, "900" 900, "1000" 1000)
unset logscale y
set yrange [0.4839388537294:156836528.8612]
set logscale y
unset xzeroaxis
set ytics ("10⁰" 1, "10²" 100, "10⁴" 10000, "10⁶" 1000000, "10⁸" 100000000)
plot NaN, \
    data index 0 using 1:2 with lines linewidth 1.2 linecolor rgb "#440154", \
    data index 1 using 1:2 with lines linewidth 1.2 linecolor rgb "#42226d", \
    data index 2 using 1:2 with lines linewidth 1.2 linecolor rgb "#414487", \
    data index 3 using 1:2 with lines linewidth 1.2 linecolor rgb "#355e8a", \
    data index 4 using 1:2 with lines linewidth 1.2 linecolor rgb "#2a788e", \
    data index 5 using 1:2 with lines linewidth 1.2 linecolor rgb "#269089", \
    data index 6 using 1:2 with lines linewidth 1.2 linecolor rgb "#22a884", \
    data index 7 using 1:2 with lines linewidth 1.2 linecolor rgb "#4ebc6a", \
    data index 8 using 1:2 with lines linewidth 1.2 linecolor rgb "#7ad151", \
    data index 9 using 1:2 with lines linewidth 1.2 linecolor rgb "#afd236", \
    data index 10 using 1:2 with lines linewidth 1.2 linecolor rgb "#e5d41c"

set lmargin at screen 0; set rmargin at screen 1
set bmargin at screen 0; set tmargin at screen 1
unset logscale; unset tics; unset border; unset grid; unset xzeroaxis
set xrange [0:468]; set yrange [0:269]
set label "fitness" at 230.85,8.775 center
set label "expected evaluations to reach the fitness" at 8.775,134.73 center rotate by 90
set label "(ERT)" at 20.925,134.73 center rotate by 90
set object rectangle from 418.5,30.15 to 427.5,49.165 fillcolor rgb "#440154" fillstyle solid noborder
set label "0.6321" at 430.2,39.657 left
set object rectangle from 418.5,49.165 to 427.5,68.179 fillcolor rgb "#42226d" fillstyle solid noborder
set label "1" at 430.2,58.672 left
set object rectangle from 418.5,68.179 to 427.5,87.194 fillcolor rgb "#414487" fillstyle solid noborder
set label "2" at 430.2,77.686 left
set object rectangle from 418.5,87.194 to 427.5,106.21 fillcolor rgb "#355e8a" fillstyle solid noborder
set label "3" at 430.2,96.701 left
set object rectangle from 418.5,106.21 to 427.5,125.22 fillcolor rgb "#2a788e" fillstyle solid noborder
set label "3.2" at 430.2,115.72 left
set object rectangle from 418.5,125.22 to 427.5,144.24 fillcolor rgb "#269089" fillstyle solid noborder
set label "3.4" at 430.2,134.73 left
set object rectangle from 418.5,144.24 to 427.5,163.25 fillcolor rgb "#22a884" fillstyle solid noborder
set label "3.6" at 430.2,153.74 left
set object rectangle from 418.5,163.25 to 427.5,182.27 fillcolor rgb "#4ebc6a" fillstyle solid noborder
set label "3.8" at 430.2,172.76 left
set object rectangle from 418.5,182.27 to 427.5,201.28 fillcolor rgb "#7ad151" fillstyle solid noborder
set label "4" at 430.2,191.77 left
set object rectangle from 418.5,201.28 to 427.5,220.3 fillcolor rgb "#afd236" fillstyle solid noborder
set label "5" at 430.2,210.79 left
set object rectangle from 418.5,220.3 to 427.5,239.31 fillcolor rgb "#e5d41c" fillstyle solid noborder
set label "20" at 430.2,229.8 left
set label "s" at 420.3,245.61 left
set label "onemax, n = 1000, sa-comma, F = 1.5" at 234,259.79 center
plot NaN
unset multiplot
