# yaml-language-server: $schema=../schema.json
# A 3 MHz pulse from a curved transducer, focused 40 mm deep in tissue. Metres, seconds and kg/m^3; z is depth.
# A lobe of fat, slower and lighter, lies across one side of the beam, and shifts and blurs the focus.
equation: acoustic
units: { length: m, time: s }
medium:
  speed: 1540 - 70 * exp(-((x - 0.004)/0.007)^2 - ((z - 0.016)/0.005)^2)
  density: 1050 - 100 * exp(-((x - 0.004)/0.007)^2 - ((z - 0.016)/0.005)^2)
initial:
  type: wkb
  # An arc about the focus, 20 mm across and some three cycles long.
  amplitude: exp(-(x/0.01)^4 - ((sqrt(x^2 + (z - 0.04)^2) - 0.04)/0.0008)^2)
  phase: -2 * pi * 3e6/1540 * sqrt(x^2 + (z - 0.04)^2)
  support: { min: [-0.02, -0.0032], max: [0.02, 0.009] }
receivers:
  line: { from: [-0.005, 0.04], to: [0.005, 0.04], count: 41 }
  step: 4e-8
  until: 3e-5
times: [2e-6, 1.4e-5, 2.6e-5]
grid: { min: [-0.016, 0], max: [0.016, 0.046], points: [321, 461] }
