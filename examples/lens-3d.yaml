# yaml-language-server: $schema=../schema.json
# A wave packet in three dimensions passes an oval lens, which focuses it more strongly along y than along z.
#   frozenwave run examples/lens-3d.yaml --tolerance 2e-2
epsilon: 1/256
medium:
  speed: 1 - 0.25*exp(-5*(x - 0.6)^2 - 5*y^2 - 1.5*z^2)
initial:
  type: wkb
  amplitude: exp(-50*(x^2 + y^2 + z^2))
  phase: x
  support: { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] }
times: [1.3]
grid: { min: [0.7, -0.3, -0.3], max: [1.45, 0.3, 0.3], points: [121, 61, 61] }
