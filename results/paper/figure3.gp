# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./figure3.png"
data = "./figure3.dat"
set title "onemax, sa-comma, F = 1.5"
set xlabel "success rate s (bars: 99% bootstrap intervals)"
set ylabel "mean generations / budget, capped at 1"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set yrange [*:1.05]
plot \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize 1.1 title "n = 100", \
    data index 1 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 5 pointsize 1.1 title "n = 1000", \
    data index 2 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 13 pointsize 1.1 title "n = 10000"
