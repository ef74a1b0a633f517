# yaml-language-server: $schema=../schema.json
# A vertical force in rock that stiffens with depth: P arrives first, then S. Metres, seconds and kilograms; z is depth.
# The traces hold the displacement along x and z. The snapshot's grid holds the source, where FGA is slow:
# frozenwave run examples/elastic-shot.yaml --method auto
equation: elastic
units: { length: m, time: s, field: m }
medium:
  vp: 2600 + 0.5*z
  vs: 1500 + 0.3*z
  density: 2200 + 0.1*z
sources:
  - { at: [0, 900], force: [0, 1e9], wavelet: { type: ricker, frequency: 20 } }
receivers:
  line: { from: [-900, 100], to: [900, 100], count: 61 }
  step: 0.004
  until: 0.9
times: [0.3]
grid: { min: [-950, 0], max: [950, 1900], points: [191, 191] }
