import { type Equation, type EquationProvider, InputError, UnsupportedError } from '@frozenwave/core';
import type { Formula } from '@frozenwave/functions';
import { BoundDefinition } from '../bound-definition.js';
import { structureOf } from '../structure.js';
import type { SymbolSpace } from '../symbol-space.js';
import { hermitian, mapEntries, type Matrix, total } from './algebra.js';
import { checkMatrixDefinition, checkShapes, type MatrixDefinition } from './definition.js';
import { levelsOf } from './eigensystem.js';
import { eigenvalueOf } from './perturbation.js';
import { type FrequencySymbol, polarisationOf } from './polarisation.js';
import { checkHermitian, closedForms, type Spectrum, spectrumOf, tryMatrix } from './spectrum.js';
import { splitByProjectors } from './split.js';
import { termsOf } from './terms.js';

class BoundMatrix<Options> extends BoundDefinition<Options, MatrixDefinition<Options>> {
  private readonly components = this.resolve(this.definition.components);
  private readonly texts = this.resolve(this.definition.matrix);
  private readonly scalingTexts = this.resolve(this.definition.scaling);

  equation(): Equation {
    const { components, texts, context } = this;
    const { dimension, epsilon } = context;
    checkShapes(this.definition.name, components, texts, this.scalingTexts);
    const spectrum = this.spectrum();
    const symbol = this.symbol(spectrum);
    const space = this.space();
    const homogeneous = texts.flat().every((text) => {
      const { value, degree } = structureOf(String(text), space);
      return value.constant === 0 || Math.abs(degree - 1) < 1e-14;
    });
    const amplitude = space.formula(1).toFunction(dimension);
    const branches = symbol.eigenvalues.map((eigenvalue, index) => ({
      hamiltonian: eigenvalue.toFunction(),
      amplitude,
      homogeneous,
      polarisation: polarisationOf(symbol, index),
    }));
    const terms = termsOf(texts, space, epsilon);
    return {
      timeOrder: 1,
      components,
      branches,
      matrix: terms && { terms, scaling: this.scaling(space)?.map((factor) => factor.toFunction(dimension)) },
      split: (data, tolerance) => {
        if (!spectrum.ordered)
          throw new UnsupportedError(
            'equation',
            'has a repeated eigenvalue that crosses another, so rays cannot tell their waves apart. Use the method "spectral".',
          );
        const projectors = branches.map(({ polarisation }) => polarisation.projector);
        return splitByProjectors(projectors, data, tolerance, context);
      },
    };
  }

  private spectrum(): Spectrum {
    const [free] = this.freeSpace();
    const { coefficients } = this.definition;
    const positive = Object.keys(coefficients).filter((name) => coefficients[name].positive);
    const [key, size] = [this.key('matrix'), this.components.length];
    const matrix = this.matrix(free, 1);
    checkHermitian(tryMatrix(matrix, free, positive, key), size, free, key);
    return spectrumOf(tryMatrix(this.principal(free, matrix), free, positive, key), size);
  }

  private symbol({ levels, ratios }: Spectrum): FrequencySymbol {
    const symbolIn = (space: SymbolSpace) => {
      const unscaled = this.matrix(space, this.context.epsilon);
      return { space, matrix: this.principal(space, unscaled), subprincipal: this.subprincipal(space, unscaled) };
    };
    const plain = symbolIn(this.space());
    if (ratios) return { ...plain, eigenvalues: closedForms(plain.matrix, ratios) };
    const numerical = levelsOf(levels, plain.matrix, plain.subprincipal);
    const named = Object.fromEntries(numerical.map((level, index) => [`eigenvalue__${index}`, eigenvalueOf(level)]));
    const space = this.space(named);
    return {
      ...symbolIn(space),
      eigenvalues: Object.keys(named).map((name) => space.formula(name)),
      levels: numerical,
    };
  }

  /** H(x, scale k) / scale. */
  private matrix(space: SymbolSpace, scale: number): Matrix {
    return this.texts.map((row, i) =>
      row.map((text, j) => space.readComplex(text, this.key(`matrix[${i}][${j}]`), scale).with('/', scale)),
    );
  }

  private scaling(space: SymbolSpace): Formula[] | undefined {
    return this.scalingTexts?.map((text, i) => space.read(text, this.key(`scaling[${i}]`)));
  }

  private principal(space: SymbolSpace, matrix: Matrix): Matrix {
    const s = this.scaling(space);
    return hermitian(s ? mapEntries(matrix, (entry, i, j) => entry.with('*', s[i].with('*', s[j]))) : matrix);
  }

  /** The operator a H b has the Weyl symbol a b H - (i / 2) (a grad b - b grad a) . dH/dk, and then terms of second order. */
  private subprincipal(space: SymbolSpace, matrix: Matrix): Matrix | undefined {
    const s = this.scaling(space);
    const along = (entry: Formula, a: Formula, b: Formula): Formula =>
      total(
        space.positions.map((x, axis) => {
          const parts = { a, b, da: a.derivative(x), db: b.derivative(x), dH: entry.derivative(space.momenta[axis]) };
          return space.formula('-i / 2 * (a * db - b * da) * dH', parts);
        }),
      );
    return s && mapEntries(matrix, (entry, i, j) => along(entry, s[i], s[j]));
  }
}

/**
 * A system from its Hermitian matrix, for a plugin's `equations`. Each distinct eigenvalue is a branch, the highest
 * first. Derivatives are exact, and it runs on workers.
 */
export function equationFromMatrix<Options = unknown>(
  definition: MatrixDefinition<Options>,
): EquationProvider<Options> {
  checkMatrixDefinition(definition);
  const { name, description, coefficients, options, dimensions } = definition;
  return {
    name,
    description,
    coefficients,
    options,
    create(checked, context) {
      if (dimensions && !dimensions.includes(context.dimension))
        throw new InputError(
          context.key,
          `"${name}" is written for ${dimensions.map((d) => `${d}-D`).join(' and ')}, but the problem is ${context.dimension}-D.`,
        );
      return new BoundMatrix(definition, checked, context).equation();
    },
  };
}
