# yaml-language-server: $schema=../schema.json
# A wave packet runs into a slow lens, and focuses in a caustic behind it.
epsilon: 1/512
medium:
  speed: 1 - 0.3*exp(-6*((x-0.6)^2 + (y-0.05)^2))
initial:
  type: wkb
  amplitude: exp(-50*(x^2+y^2))
  phase: x
  support: { min: [-0.55, -0.55], max: [0.55, 0.55] }
times: [1.4]
grid: { min: [0.3, -0.35], max: [1.5, 0.45], points: [601, 401] }
