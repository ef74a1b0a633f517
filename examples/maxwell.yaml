# A pulse of light, polarised along y, bends towards the axis of a graded fibre. The picture is a slice through it.
# frozenwave compare examples/maxwell.yaml --plugin ./examples/maxwell.js --methods fga --reference spectral --tolerance 1e-2
equation: maxwell
epsilon: 1/60
medium:
  permittivity: 1 + exp(-(y^2 + z^2))
initial:
  type: field
  # Up to a factor, (0, 1, 0, 0, 0, 1) g travels along x. The parts along x make it free of divergence to first order.
  u:
    - -24*i*eps*y * exp(-12*(x^2 + y^2 + (z - 0.4)^2) + i*x/eps)
    - exp(-12*(x^2 + y^2 + (z - 0.4)^2) + i*x/eps)
    - 0
    - -24*i*eps*(z - 0.4) * exp(-12*(x^2 + y^2 + (z - 0.4)^2) + i*x/eps)
    - 0
    - exp(-12*(x^2 + y^2 + (z - 0.4)^2) + i*x/eps)
  support: { min: [-0.9, -0.9, -0.5], max: [0.9, 0.9, 1.3] }
times: [0.8]
grid: { min: [-0.2, 0, -0.4], max: [1.4, 0, 1.1], points: [161, 1, 76] }
