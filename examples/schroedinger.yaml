# yaml-language-server: $schema=../schema.json
# A quantum packet crosses a smooth hill of the potential, which slows it and fans it out.
# Here epsilon is Planck's constant in the problem's units, and the gradient of the phase is the packet's momentum.
#   frozenwave run examples/schroedinger.yaml --tolerance 1e-2
equation: schroedinger
epsilon: 1/200
medium:
  potential: 0.4*exp(-4*(x^2 + y^2))
initial:
  type: wkb
  amplitude: exp(-30*((x + 1.2)^2 + (y - 0.03)^2))
  phase: x
  support: { min: [-1.9, -0.7], max: [-0.5, 0.75] }
times: [0.6, 2.4]
grid: { min: [-1.7, -1.3], max: [1.3, 1.3], points: [301, 261] }
