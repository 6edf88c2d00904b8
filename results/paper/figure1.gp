# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./figure1.png"
data = "./figure1.dat"
set title "onemax, n = 1000, sa-comma, s = 18, F = 1.5"
set xlabel "λ"
set ylabel "drift of the potential g₂"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set yrange [*:0.1]
set xzeroaxis linetype -1
plot \
    data index 0 using 1:2 with lines linewidth 1.6 linecolor rgb "#0072b2" title "the proof\047s upper bound", \
    data index 1 using 1:2 with lines dashtype 2 linewidth 1.6 linecolor rgb "#d55e00" title "exact, at 845 ones"
