# yaml-language-server: $schema=../schema.json
# A wave packet in one dimension runs into a faster medium, where it grows longer and taller.
epsilon: 1/200
medium:
  speed: 1.5 + 0.5*tanh(2*(x - 0.8))
initial:
  type: wkb
  amplitude: exp(-50*x^2)
  phase: x
  support: { min: [-0.6], max: [0.6] }
times: [0, 0.6, 1.2]
grid: { min: [-0.6], max: [2.8], points: [1701] }
