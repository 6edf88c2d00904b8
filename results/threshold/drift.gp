# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./drift.png"
data = "./drift.dat"
set title "onemax, sa-comma, F = 1.5: drift against the share of ones, as n grows"
set xlabel "share"
set ylabel "drift"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set xzeroaxis linetype -1
plot \
    data index 0 using 1:2 with lines linewidth 1.6 linecolor rgb "#0072b2" title "s = 3", \
    data index 1 using 1:2 with lines linewidth 1.6 linecolor rgb "#d55e00" title "s = 3.333", \
    data index 2 using 1:2 with lines linewidth 1.6 linecolor rgb "#009e73" title "s = 3.334", \
    data index 3 using 1:2 with lines linewidth 1.6 linecolor rgb "#cc79a7" title "s = 4"
