# yaml-language-server: $schema=../schema.json
# A pulse in 60 m of water, between the sea surface and a rigid bottom. Metres and seconds; z is depth.
# The guide splits it into modes, which reach a vertical array one after another, each with its low frequencies last.
#   frozenwave run examples/shallow-water.yaml --method auto
units: { length: m, time: s }
medium:
  speed: 1500
boundaries:
  - { z: 0, side: min, type: free }
  - { z: 60, side: max, type: rigid }
sources:
  - { at: [0, 25], wavelet: { type: ricker, frequency: 50 } }
receivers:
  line: { from: [1000, 2], to: [1000, 60], count: 30 }
  step: 0.002
  until: 1.2
times: [0.1, 0.3]
grid: { min: [0, -10], max: [480, 70], points: [481, 81] }
