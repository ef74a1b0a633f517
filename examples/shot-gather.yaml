# yaml-language-server: $schema=../schema.json
# A deep shot under a slow body of rock, recorded by a line of receivers near the surface. Metres and seconds; z is depth.
# The slow body delays and focuses the wave above it, and the flank of a fast dome on the right speeds it up.
#   frozenwave run examples/shot-gather.yaml --tolerance 1e-2 --wiggle
units: { length: m, time: s }
medium:
  speed: >-
    2000 + 0.3*z
    - 550 * exp(-((x - 1050)/650)^2 - ((z - 850)/600)^2)
    + 800 * exp(-((x - 2500)/900)^2 - ((z - 1200)/1200)^2)
sources:
  - { at: [1200, 1700], wavelet: { type: ricker, frequency: 30 } }
receivers:
  line: { from: [100, 50], to: [2500, 50], count: 81 }
  step: 0.004
  until: 1.1
times: [0.4, 0.75]
grid: { min: [0, 0], max: [2600, 2000], points: [326, 251] }
