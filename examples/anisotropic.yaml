# A packet in a medium whose fast axis turns: its energy leaves the direction of its wavenumber.
# frozenwave compare examples/anisotropic.yaml --plugin ./examples/anisotropic.js --methods fga,fd --reference spectral
equation: anisotropic
epsilon: 1/64
medium:
  along: 1.3 + 0.2*sin(2*y)
  across: 1
  tilt: 0.6 + 0.4*x
initial:
  type: wkb
  amplitude: exp(-30*(x^2 + y^2))
  phase: x
  support: { min: [-0.7, -0.7], max: [0.7, 0.7] }
times: [0.5]
grid: { min: [0, -0.5], max: [1.2, 0.7], points: [97, 97] }
