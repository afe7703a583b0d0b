# x grows by the integral of each switch.
equations:
  x: if(1 < t < 2 or t >= 9, a, 0) + heaviside(t - 4) + min(t, 1) + cos(2*pi*t) + abs(t - 5)
values: {a = 3}
initial: {x₀: 0}
t_end: 10
