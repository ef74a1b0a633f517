export interface Preset {
  readonly name: string;
  /** What to look for. */
  readonly caption: string;
  /** Values for the page's lists. */
  readonly choices: { readonly part: string; readonly beams: string; readonly reference: string };
  readonly text: string;
}

export const PRESETS: readonly Preset[] = [
  {
    name: 'Cusp caustic',
    caption:
      'Frozen Gaussians hold through the caustic, the paper’s beams blur and spread, and the grid solver slows as the frequency rises.',
    choices: { part: 'modulus', beams: 'paper', reference: 'fd' },
    text: `# Lu and Yang, example 3
epsilon: 1/128
medium:
  speed: 1
initial:
  type: wkb
  amplitude: exp(-100*(x^2 + y^2))
  phase: -x + cos(2*y)
  support:
    min: [-0.5, -0.5]
    max: [0.5, 0.5]
times: { from: 0, to: 1, count: 21 }
grid:
  min: [-1.3, -0.8]
  max: [0.3, 0.8]
  points: [257, 257]
`,
  },
  {
    name: 'Stretched packet',
    caption:
      'The speed grows as x², and the packet stretches. Both methods improve with the frequency, but beams start far behind.',
    choices: { part: 'real', beams: 'paper', reference: 'fd' },
    text: `# Lu and Yang, example 1
epsilon: 1/128
medium:
  speed: x^2
initial:
  type: wkb
  amplitude: exp(-100*(x - 0.5)^2)
  phase: x
  support: { min: [0], max: [1] }
times: { from: 0, to: 0.5, count: 21 }
grid:
  min: [0]
  max: [1.5]
  points: [4097]
`,
  },
  {
    name: 'Spreading beam',
    caption:
      'The data are one Gaussian. A beam spreads until its Taylor expansion fails; frozen Gaussians keep their width.',
    choices: { part: 'real', beams: 'single', reference: 'fd' },
    text: `# Lu and Yang, example 2
epsilon: 1/256
medium:
  speed: x^2
initial:
  type: wkb
  amplitude: exp(-(x-0.55)^2/(2*eps))
  phase: x
  support: { min: [0.1], max: [1] }
times: { from: 0, to: 1, count: 21 }
grid:
  min: [0]
  max: [3]
  points: [4097]
`,
  },
  {
    name: 'Lens',
    caption: 'A slow lens bends the rays to a focus, where plain ray theory is infinite.',
    choices: { part: 'modulus', beams: 'fitted', reference: 'fd' },
    text: `# A packet focused by a slow lens
epsilon: 1/128
medium:
  speed: 1 - 0.3*exp(-6*((x - 0.6)^2 + (y - 0.05)^2))
initial:
  type: wkb
  amplitude: exp(-50*(x^2 + y^2))
  phase: x
  support:
    min: [-0.55, -0.55]
    max: [0.55, 0.55]
times: { from: 0, to: 1.4, count: 22 }
grid:
  min: [-0.3, -0.7]
  max: [1.5, 0.7]
  points: [289, 225]
`,
  },
  {
    name: 'Sound channel',
    caption:
      'Sound is slowest at a depth of 1300 m, so the ocean bends a pulse back towards that depth. Here 1/ε is in hertz.',
    choices: { part: 'modulus', beams: 'fitted', reference: 'spectral' },
    text: `# Munk's profile, in metres and seconds,
# held level far above the surface
epsilon: 1/16
medium:
  speed: 1500*(1 + 0.00737*((z - 1950)/650 + exp(min(3, (1300 - z)/650))))
initial:
  type: wkb
  amplitude: exp(-(x/700)^2 - ((z - 1300)/400)^2)
  phase: 2*pi*(x + 0.08*z)/1500
  support:
    min: [-2400, -100]
    max: [2400, 2700]
times: { from: 0, to: 20, count: 21 }
grid:
  min: [-2000, 0]
  max: [32000, 3500]
  points: [401, 141]
`,
  },
  {
    name: 'Schrödinger packet',
    caption:
      'A coherent state swings in a torsional well. Here FGA is the Herman-Kluk propagator, and a beam is a thawed Gaussian.',
    choices: { part: 'modulus', beams: 'single', reference: 'spectral' },
    text: `# A coherent state in a torsional well
equation: schroedinger
epsilon: 1/128
medium:
  potential: 2 - cos(x) - cos(y)
initial:
  type: wkb
  amplitude: exp(-((x - 1)^2 + y^2)/(2*eps))
  phase: 0.5*y
  support:
    min: [0.3, -0.7]
    max: [1.7, 0.7]
times: { from: 0, to: 4, count: 21 }
grid:
  min: [-1.4, -1]
  max: [1.4, 1]
  points: [281, 201]
`,
  },
];
