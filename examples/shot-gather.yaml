# yaml-language-server: $schema=../schema.json
# One shot into a line of receivers, over a smooth layered model. Metres and seconds; z is depth.
# The waves dive, turn in the faster layers, and come up again. `node examples/layered-model.js` writes the model.
medium:
  speed: { file: layered-model.txt, spacing: [40, 40], smooth: 160 }
sources:
  - { at: [400, 200], wavelet: { type: ricker, frequency: 25 } }
receivers:
  line: { from: [800, 100], to: [3800, 100], count: 121 }
  step: 0.002
  until: 1.8
times: [0.4, 0.8, 1.2]
grid: { min: [0, 0], max: [4000, 1600], points: [501, 201] }
