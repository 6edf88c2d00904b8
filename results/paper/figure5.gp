# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./figure5.png"
data = "./figure5.dat"
set title "onemax, n = 1000, sa-comma, F = 1.5"
set xlabel "fitness"
set ylabel "mean λ"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set logscale y
set format y "%g"
plot \
    data index 0 using 1:2 with lines linewidth 1.6 linecolor rgb "#440154" dashtype solid title "s = 0.632121", \
    data index 1 using 1:2 with lines linewidth 1.6 linecolor rgb "#42226d" dashtype (9,4) title "s = 1", \
    data index 2 using 1:2 with lines linewidth 1.6 linecolor rgb "#414487" dashtype (14,4,3,4) title "s = 2", \
    data index 3 using 1:2 with lines linewidth 1.6 linecolor rgb "#355e8a" dashtype solid title "s = 3", \
    data index 4 using 1:2 with lines linewidth 1.6 linecolor rgb "#2a788e" dashtype (9,4) title "s = 3.2", \
    data index 5 using 1:2 with lines linewidth 1.6 linecolor rgb "#269089" dashtype (14,4,3,4) title "s = 3.4", \
    data index 6 using 1:2 with lines linewidth 1.6 linecolor rgb "#22a884" dashtype solid title "s = 3.6", \
    data index 7 using 1:2 with lines linewidth 1.6 linecolor rgb "#4ebc6a" dashtype (9,4) title "s = 3.8", \
    data index 8 using 1:2 with lines linewidth 1.6 linecolor rgb "#7ad151" dashtype (14,4,3,4) title "s = 4", \
    data index 9 using 1:2 with lines linewidth 1.6 linecolor rgb "#afd236" dashtype solid title "s = 5", \
    data index 10 using 1:2 with lines linewidth 1.6 linecolor rgb "#e5d41c" dashtype (9,4) title "s = 20"
