# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./exact-against-s.png"
data = "./exact-against-s.dat"
set title "onemax, sa-comma, F = 1.5"
set xlabel "s"
set ylabel "mean generations"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set logscale y
set format y "%g"
set xzeroaxis linetype -1
plot \
    data index 0 using 1:2 with linespoints linecolor rgb "#0072b2" pointtype 7 pointsize 1.1 title "n = 50", \
    data index 1 using 1:2 with linespoints linecolor rgb "#d55e00" pointtype 5 pointsize 1.1 title "n = 100", \
    data index 2 using 1:2 with linespoints linecolor rgb "#009e73" pointtype 13 pointsize 1.1 title "n = 200", \
    data index 3 using 1:2 with linespoints linecolor rgb "#cc79a7" pointtype 11 pointsize 1.1 title "n = 400"
