# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./threshold.png"
data = "./threshold.dat"
set title "n = 1000, sa-comma, F = 1.5"
set xlabel "success rate s (bars: 95% bootstrap intervals)"
set ylabel "mean generations / budget, capped at 1"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set logscale y
set format y "%g"
set yrange [*:1.05]
plot \
    data index 0 using 1:2:3:4 with yerrorlines linecolor rgb "#0072b2" pointtype 7 pointsize 1.1 title "onemax", \
    data index 1 using 1:2:3:4 with yerrorlines linecolor rgb "#d55e00" pointtype 5 pointsize 1.1 title "dynamic-binval", \
    data index 2 using 1:2:3:4 with yerrorlines linecolor rgb "#009e73" pointtype 13 pointsize 1.1 title "leadingones", \
    data index 3 using 1:2:3:4 with yerrorlines linecolor rgb "#cc79a7" pointtype 11 pointsize 1.1 title "maxsat:random.cnf"
