# yaml-language-server: $schema=../schema.json
# Nine separate shots in the layered model, each heard by a spread that moves with it. Metres and seconds; z is depth.
# frozenwave run examples/survey.yaml --tolerance 1e-2 --export segy
units: { length: m, time: s }
medium:
  speed: { file: layered-model.txt, spacing: [40, 40], smooth: 240 }
shots:
  line: { from: [800, 700], to: [2400, 700], count: 9 }
  wavelet: { type: ricker, frequency: 25 }
receivers:
  relative: true # offsets from each shot, here up to a depth of 100
  line: { from: [-750, -600], to: [750, -600], count: 61 }
  step: 0.004
  until: 0.65
