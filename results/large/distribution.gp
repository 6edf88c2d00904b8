# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./distribution.png"
data = "./distribution.dat"
set title "onemax, n = 100, sa-comma, s = 2, F = 1.5"
set xlabel "generations"
set ylabel "share of trials solved"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set yrange [*:1]
plot \
    data index 0 using 1:2 with steps linewidth 2.4 linecolor rgb "#0072b2" title "simulated", \
    data index 1 using 1:2 with lines dashtype 2 linewidth 1.6 linecolor rgb "#d55e00" title "exact"
