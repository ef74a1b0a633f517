# yaml-language-server: $schema=../schema.json
# A 50 Hz pulse travels 50 km along the deep sound channel. Metres and seconds; z is depth.
# Munk's profile is slowest at 1300 m, and bends sound back to that depth. There is no sea surface and no sea floor.
units: { length: m, time: s }
medium:
  speed: 1500 * (1 + 0.00737 * ((z - 1300)/650 - 1 + exp(-(z - 1300)/650)))
initial:
  type: wkb
  amplitude: exp(-(x^2 + (z - 1000)^2) / (2 * 60^2))
  phase: 2 * pi * x / 30
  support: { min: [-360, 640], max: [360, 1360] }
receivers:
  points: [[50000, 500], [50000, 1000], [50000, 1500], [50000, 2000]]
  step: 0.004
  until: 33.8
times: [33.3]
grid: { min: [49400, 0], max: [50600, 3500], points: [301, 351] }
# The formula grows without bound above the surface, so the direct solvers are told where it holds.
domain: { min: [-1000, -500], max: [52000, 6000] }
