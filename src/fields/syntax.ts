import jsep from 'jsep';
import { FormulaError } from './term';

const LONGEST_FORMULA = 1000;

/** The names that need no quotes in the formula being read, longest first. The hooks of jsep are global. */
let bareNames: string[] = [];

jsep.removeAllLiterals();

jsep.hooks.add('gobble-token', function (found) {
  const rest = this.expr.slice(this.index);
  const name = bareNames.find((each) => rest.startsWith(each) && !/^[\w([.]/.test(rest.slice(each.length)));
  if (name) {
    this.index += name.length;
    found.node = { type: 'Literal', value: name, raw: name };
  } else if (/^[\d.]/.test(rest)) {
    // Left to itself, jsep skips the hook below after a number.
    found.node = this.gobbleNumericLiteral();
  }
});

// A binary operator of jsep binds less than a sign, which would make -x^2 positive.
jsep.hooks.add('after-token', function (found) {
  this.gobbleSpaces();
  const sign = ['^', '**'].find((each) => this.expr.startsWith(each, this.index));
  if (!found.node || !sign) return;
  this.index += sign.length;
  const right = this.gobbleToken() || this.throwError(`Expected expression after ${sign}`);
  found.node = { type: 'BinaryExpression', operator: '^', left: found.node, right };
});

/** Where the text spells one of `fields`, such as x-velocity, it is that field and no subtraction. */
export function readSyntax(text: string, fields: readonly string[]): jsep.CoreExpression {
  if (text.length > LONGEST_FORMULA) {
    throw new FormulaError(`A formula may have ${LONGEST_FORMULA} characters, and this has ${text.length}.`);
  }
  if (!text.trim()) throw new FormulaError('The formula is empty.');
  bareNames = fields
    .filter((name) => /^[\p{L}_]/u.test(name) && text.includes(name))
    .sort((a, b) => b.length - a.length);
  try {
    return jsep(text) as jsep.CoreExpression;
  } catch (error) {
    throw new FormulaError(`${(error as Error).message}.`);
  }
}

/** A field's name as a part of a formula. */
export function quoted(name: string): string {
  return /^[a-z_]\w*(\[\w+\])?$/i.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`;
}
