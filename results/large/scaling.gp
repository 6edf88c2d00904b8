# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./scaling.png"
data = "./scaling.dat"
set title "onemax, sa-comma, s = 1, F = 1.5"
set xlabel "n (bars: 95% bootstrap intervals)"
set ylabel "mean evaluations / n"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set logscale x
set format x "%g"
plot \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize 1.1 title "", \
    data index 1 using 1:2 with lines dashtype 2 linewidth 1.6 linecolor rgb "#0072b2" title "4.213 n ln n − 4.31 n"
