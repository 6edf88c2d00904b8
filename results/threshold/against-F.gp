# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./against-F.png"
data = "./against-F.dat"
set title "onemax, sa-comma: the least s that stalls as n grows"
set xlabel "F"
set ylabel "s high"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set xzeroaxis linetype -1
plot \
    data index 0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize 1.1 title ""
