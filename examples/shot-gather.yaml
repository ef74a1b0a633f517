# yaml-language-server: $schema=../schema.json
# A shot down a borehole, heard by a line of receivers near the surface. Metres and seconds; z is depth.
# `node examples/layered-model.js` writes the layered model, and `smooth` makes it fit for rays.
# FGA's own error here is about 1e-3. At `--tolerance 1e-2` the first order is enough, which is three times as quick.
units: { length: m, time: s }
medium:
  speed: { file: layered-model.txt, spacing: [40, 40], smooth: 240 }
sources:
  - { at: [1200, 700], wavelet: { type: ricker, frequency: 25 } }
receivers:
  line: { from: [400, 100], to: [2400, 100], count: 81 }
  step: 0.004
  until: 0.75
times: [0.2, 0.4]
grid: { min: [0, 0], max: [2600, 1600], points: [326, 201] }
