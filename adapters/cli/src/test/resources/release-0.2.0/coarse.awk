BEGIN { w = {w:%.1f}; h = {h:%.1f}; if (w > 7) exit 3; printf "mass = %.12g kg\nstress = %.12g MPa\n", w * h, 600 / (w * h * h) }
