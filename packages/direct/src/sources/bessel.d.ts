declare module 'bessel' {
  const bessel: Record<'besselj' | 'besselk', (x: number, order: number) => number>;
  export default bessel;
}
