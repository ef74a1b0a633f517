# yaml-language-server: $schema=../schema.json
# A small earthquake on a thrust fault, heard by a grid of stations above it. Metres, seconds and kilograms.
# x is north, y east and z down. The moment is `scalar` times the wavelet, and the traces hold the displacement.
# Space is open: the stations lie in the rock, with no free surface over them.
equation: elastic
units: { length: m, time: s, field: m }
medium:
  vp: 5000 + 0.1*z
  vs: 2900 + 0.06*z
  density: 2700
sources:
  - at: [0, 0, 3000]
    moment: { strike: 30, dip: 40, rake: 90, scalar: 1e13 }
    wavelet: { type: ricker, frequency: 12 }
receivers:
  grid: { min: [-1500, -1500, 0], max: [1500, 1500, 0], points: [4, 4, 1] }
  step: 0.005
  until: 1.5
