# yaml-language-server: $schema=../schema.json
# An air gun 30 m under the sea surface, heard by a streamer. Metres and seconds; z is depth.
# The surface sends a ghost of opposite sign after each arrival. The sea floor lies at 400 m.
# It reflects too, which FGA does not carry, so this is a case for finite differences:
#   frozenwave run examples/marine-shot.yaml --method fd
units: { length: m, time: s }
medium:
  speed: 1500 + 350 * (1 + tanh((z - 400) / 15))
boundaries:
  - { z: 0, side: min, type: free }
sources:
  - { at: [200, 30], wavelet: { type: ricker, frequency: 25 } }
receivers:
  line: { from: [300, 15], to: [1300, 15], count: 81 }
  step: 0.004
  until: 1.1
times: [0.25, 0.5]
grid: { min: [0, -40], max: [1300, 700], points: [326, 186] }
