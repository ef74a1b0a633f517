export interface Preset {
  readonly name: string;
  /** What to look for. */
  readonly caption: string;
  /** Its page of the manual. */
  readonly page: string;
  /** Values for the page's lists. */
  readonly choices: Readonly<Partial<Record<'part' | 'beams' | 'launch' | 'tolerance' | 'quantity', string>>>;
  /** In order of preference. The first two that the solver accepts for the problem are shown. */
  readonly methods: readonly string[];
  /** Likewise for the reference. */
  readonly references: readonly string[];
  readonly text: string;
}

export const PRESETS: readonly Preset[] = [
  {
    name: 'Cusp caustic',
    caption:
      'Frozen Gaussians hold through the caustic, the paper’s beams blur and spread, and the grid solver slows as the frequency rises.',
    page: 'paper',
    choices: { part: 'envelope', beams: 'paper' },
    methods: ['fga', 'gbm'],
    references: ['fd', 'spectral'],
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
    page: 'paper',
    choices: { part: 'real', beams: 'paper' },
    methods: ['fga', 'gbm'],
    references: ['fd', 'spectral'],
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
    page: 'paper',
    choices: { part: 'real', beams: 'single' },
    methods: ['fga', 'gbm'],
    references: ['fd', 'spectral'],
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
    page: 'mathematics',
    choices: { part: 'envelope', beams: 'fitted' },
    methods: ['fga', 'gbm'],
    references: ['fd', 'spectral'],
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
    page: 'accuracy-and-speed',
    choices: { part: 'envelope', beams: 'fitted' },
    methods: ['fga', 'gbm'],
    references: ['spectral', 'fd'],
    text: `# Munk's profile, in metres and seconds,
# held level far above the surface
units: { length: m, time: s }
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
    page: 'problem-files',
    choices: { part: 'envelope', beams: 'single' },
    methods: ['fga', 'gbm'],
    references: ['spectral', 'fd'],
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
  {
    name: 'Seismic shot',
    caption:
      'A shot over folded layers and a dome of salt, read from a model file and smoothed. Set View to Traces for its gather.',
    page: 'file-formats',
    choices: { part: 'real', tolerance: '1e-2' },
    methods: ['fga', 'fd', 'spectral'],
    references: ['fd', 'spectral'],
    text: `# A shot in a gridded model; z is depth
units: { length: m, time: s }
medium:
  speed: { file: folded-layers.txt, spacing: 25, smooth: 170 }
sources:
  - at: [1000, 900]
    wavelet: { type: ricker, frequency: 50 }
receivers:
  line: { from: [200, 50], to: [2200, 50], count: 101 }
  step: 0.002
  until: 0.7
times: { from: 0.12, to: 0.42, count: 6 }
grid:
  min: [0, 0]
  max: [2400, 1500]
  points: [401, 251]
`,
  },
  {
    name: 'Sea surface',
    caption:
      'The free surface sends back a ghost of opposite sign, and the water bends both pulses up to meet it again.',
    page: 'problem-files#boundaries',
    choices: { part: 'real', tolerance: '1e-2' },
    methods: ['fga', 'fd', 'spectral'],
    references: ['fd', 'spectral'],
    text: `# A source under a free surface; z is depth
units: { length: m, time: s }
medium:
  speed: 1500 + 0.5*z
boundaries:
  - { z: 0, side: min, type: free }
sources:
  - at: [150, 140]
    wavelet: { type: ricker, frequency: 50 }
times: { from: 0.08, to: 0.44, count: 7 }
grid:
  min: [0, -30]
  max: [900, 450]
  points: [301, 161]
`,
  },
  {
    name: 'Ultrasound array',
    caption:
      'Delays focus 24 elements at a depth of 20 mm, through a lobe of slower fat. Play shows the pulse closing in.',
    page: 'problem-files#arrays',
    choices: { part: 'envelope', tolerance: '1e-2', launch: 'lattice' },
    methods: ['fga', 'fd', 'spectral'],
    references: ['fd', 'spectral'],
    text: `# A phased array on tissue; z is depth
units: { length: m, time: s }
medium:
  speed: 1540 - 70*exp(-((x - 0.003)/0.005)^2 - ((z - 0.01)/0.004)^2)
sources:
  - line: { from: [-0.005, 0], to: [0.005, 0], count: 24 }
    focus: [0, 0.02]
    wavelet: { type: tone-burst, frequency: 3e6, cycles: 3 }
times: { from: 5e-6, to: 14e-6, count: 4 }
grid:
  min: [-0.012, -0.001]
  max: [0.012, 0.023]
  points: [221, 221]
`,
  },
  {
    name: 'Elastic waves',
    caption:
      'One packet parts into a fast P wave and a slow S wave, which the rock bends differently. Quantity shows each alone.',
    page: 'problem-files',
    choices: { part: 'envelope', tolerance: '1e-2', quantity: 'magnitude' },
    methods: ['fga', 'fd', 'spectral'],
    references: ['fd', 'spectral'],
    text: `# A packet that shakes a solid obliquely
equation: elastic
epsilon: 1/96
medium:
  vp: 1.8 - 0.4*exp(-5*((x - 0.7)^2 + (y - 0.25)^2))
  vs: 1 - 0.2*exp(-5*((x - 0.4)^2 + (y + 0.25)^2))
  density: 2
initial:
  type: wkb
  amplitude:
    - exp(-40*(x^2 + y^2))
    - exp(-40*(x^2 + y^2))
  phase: x
  support:
    min: [-0.5, -0.5]
    max: [0.5, 0.5]
times: { from: 0, to: 0.9, count: 10 }
grid:
  min: [-0.4, -0.65]
  max: [1.9, 0.65]
  points: [231, 131]
`,
  },
];
