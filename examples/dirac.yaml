# A Dirac packet runs up a slope of the potential: its two bands part, and the mass turns the spinor of each.
# frozenwave compare examples/dirac.yaml --plugin ./examples/dirac.js --methods fga --reference spectral
equation: dirac
epsilon: 1/100
medium:
  mass: 0.5 + 0.2*tanh(3*y)
  potential: 0.3*(x - y)
initial:
  type: wkb
  amplitude: [exp(-40*(x^2 + y^2)), 0]
  phase: 0.8*x
  support: { min: [-0.6, -0.6], max: [0.6, 0.6] }
times: [0.4, 0.8]
grid: { min: [-1.2, -0.8], max: [1.2, 0.8], points: [241, 161] }
