# Edit freely, then run gnuplot on this file, in this folder.
set encoding utf8
set terminal pngcairo size 1400,840 font "sans,16" linewidth 1.6 noenhanced
set output "./figure2.png"
data = "./figure2.dat"
set title "onemax, s = 1, F = 1.5"
set xlabel "n (boxes: quartiles\073 whiskers: 5% and 95%)"
set ylabel "evaluations / (n log₂ n)"
set key outside right top Left reverse
set grid linecolor "#808080"
set tics nomirror
set xtics ()
set boxwidth 0.213 absolute
set xtics add ("1000" 0)
set xtics add ("2000" 1)
set xtics add ("3000" 2)
set xtics add ("4000" 3)
set xtics add ("5000" 4)
set xrange [-0.6:5 - 0.4]
plot \
    data index 0 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#0072b2" title "sa-plus", \
    data index 0 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 2 notitle, \
    data index 1 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#d55e00" title "sa-comma", \
    data index 1 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 2 notitle, \
    data index 2 using 1:4:3:6:5 with candlesticks whiskerbars 0.5 fillstyle solid 0.55 linecolor rgb "#009e73" title "comma", \
    data index 2 using 1:2:2:2:2 with candlesticks linecolor "black" linewidth 2 notitle
